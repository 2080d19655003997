package io.masstree.cli.format.source;

import java.io.IOException;
import java.io.InputStream;

/** A stream that is read in blocks, and takes a single byte as a block of one. */
public abstract class BlockStream extends InputStream {
  @Override
  public final int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? one[0] & 0xFF : -1;
  }

  @Override
  public abstract int read(byte[] bytes, int offset, int length) throws IOException;
}
