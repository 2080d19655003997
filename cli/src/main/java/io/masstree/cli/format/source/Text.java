package io.masstree.cli.format.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.text.Span;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * A file as UTF-8, not yet validated.
 *
 * @param sample the start of {@code stream}, which still delivers those bytes too
 * @param charset what the file was written in
 * @param marked whether a byte-order mark said so
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and nothing changes the sample.
public record Text(InputStream stream, byte[] sample, Charset charset, boolean marked) {
  /** How much of a file's start is looked at to tell what it is. */
  public static final int SAMPLE_BYTES = 256 << 10;

  /** Returns the text that is these bytes of UTF-8, and no more. */
  public static Text of(byte[] utf8) {
    return new Text(new ByteArrayInputStream(utf8), utf8, UTF_8, false);
  }

  boolean isAllSampled() {
    return sample.length < SAMPLE_BYTES;
  }

  /** Returns the first whole lines, or the start of the first if that is very long. */
  byte[] wholeLines() {
    if (isAllSampled()) {
      return sample;
    }
    int end = sample.length;
    while (end > 0 && sample[end - 1] != '\n' && sample[end - 1] != '\r') {
      end--;
    }
    return new Span().set(sample, 0, end).isBlank() ? sample : Arrays.copyOf(sample, end);
  }
}
