package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.zip.GZIPInputStream;

/** The one place where a file is unpacked and becomes UTF-8, without its byte-order mark. */
final class Decoding {
  /** How much of a file's start is looked at to tell what it is. */
  static final int SAMPLE_BYTES = 256 << 10;

  private static final int PEEK_BYTES = 8 << 10;
  private static final int GZIP_BUFFER_BYTES = 64 << 10;
  private static final int MOST_GZIP_LAYERS = 3;
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  /** UTF-32LE comes before UTF-16LE, whose mark is the start of its own. */
  private static final List<Charset> MARKED =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  /**
   * A file as UTF-8, not yet validated.
   *
   * @param sample the start of {@code stream}, which still delivers those bytes too
   * @param charset what the file was written in
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and nothing changes the sample.
  record Text(InputStream stream, byte[] sample, Charset charset, boolean gzipped) {}

  private Decoding() {}

  static Text open(String name, InputStream file, InputOptions options) throws IOException {
    PushbackInputStream in = new PushbackInputStream(file, PEEK_BYTES);
    int layers = 0;
    while (layers < MOST_GZIP_LAYERS && startsWith(peek(in), new byte[] {0x1F, (byte) 0x8B})) {
      in = new PushbackInputStream(gunzip(in), PEEK_BYTES);
      layers++;
    }
    String kind = BinaryFiles.identify(name, peek(in));
    if (kind != null) {
      throw new InputException(name + ": this is not text but " + kind);
    }
    Charset charset = takeCharset(in, options);
    InputStream utf8 = charset.equals(UTF_8) ? in : new Transcoder(in, charset);
    byte[] sample = utf8.readNBytes(SAMPLE_BYTES);
    if (options.format == null && BinaryFiles.looksBinary(sample)) {
      throw new InputException(
          name
              + ": this is a binary file, with NUL or other control bytes;"
              + " if it is meant as text, give --encoding or --format");
    }
    InputStream whole = new SequenceInputStream(new ByteArrayInputStream(sample), utf8);
    return new Text(whole, sample, charset, layers > 0);
  }

  private static InputStream gunzip(InputStream in) throws IOException {
    // GZIPInputStream takes a pipe that is empty for a moment as the end of the last member.
    InputStream neverIdle =
        new BufferedInputStream(in) {
          @Override
          public synchronized int available() {
            return 1;
          }
        };
    return new GZIPInputStream(neverIdle, GZIP_BUFFER_BYTES);
  }

  /** Consumes the byte-order mark, if there is one. It outranks the option. */
  private static Charset takeCharset(PushbackInputStream in, InputOptions options)
      throws IOException {
    byte[] head = peek(in);
    for (Charset charset : MARKED) {
      byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
      if (startsWith(head, mark)) {
        do {
          in.readNBytes(mark.length);
        } while (startsWith(peek(in), mark));
        return charset;
      }
    }
    Charset given = options.charset();
    if (given != null && !given.name().equals("UTF-16")) {
      return given;
    } else if (isUtf16(head, 1)) {
      return UTF_16LE;
    } else if (isUtf16(head, 0)) {
      return UTF_16BE;
    }
    return Objects.requireNonNullElse(given, UTF_8);
  }

  /** Unmarked UTF-16 shows by its ASCII characters, whose high bytes are zero. */
  private static boolean isUtf16(byte[] head, int highByte) {
    int ascii = 0;
    for (int at = 0; at + 1 < head.length; at += 2) {
      byte low = head[at + 1 - highByte];
      if (head[at + highByte] == 0) {
        if (low >= 0 && low < '\t') {
          return false;
        }
        ascii++;
      }
    }
    return head.length % 2 == 0 && ascii > head.length / 4;
  }

  private static byte[] peek(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(PEEK_BYTES);
    in.unread(head);
    return head;
  }

  private static boolean startsWith(byte[] bytes, byte[] prefix) {
    return new Span().set(bytes).startsWith(prefix);
  }
}
