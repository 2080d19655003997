package io.masstree.cli.format.unpack;

import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.text.Amounts;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Counts the bytes read of a file, and refuses it if they unpack to implausibly many. */
public final class Expansion extends FilterInputStream {
  private final String name;
  private final int mostTimes;
  private long packed;

  Expansion(String name, InputStream file, int mostTimes) {
    super(file);
    this.name = name;
    this.mostTimes = mostTimes;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = in.read(bytes, offset, length);
    packed += Math.max(count, 0);
    return count;
  }

  /** The file belongs to whoever opened it. */
  @Override
  public void close() {}

  /** Refuses the file if what is read of it should not unpack to so many bytes. */
  public void check(long unpacked) {
    if (unpacked > Limits.FREE_EXPANSION && unpacked / mostTimes > packed) {
      throw new InputException(
          name
              + ": it unpacks to more than the limit of "
              + Amounts.number(mostTimes)
              + " times its size; --max-expansion allows more");
    }
  }
}
