package io.masstree.cli.format.unpack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.format.source.EncodingCheck;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Notes;
import io.masstree.cli.format.source.Text;
import io.masstree.cli.text.Span;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The one place where a file becomes UTF-8, without its byte-order mark. */
public final class Decoding {
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final Pattern XML_DECLARATION =
      Pattern.compile("\\s*+<\\?xml [^>]*?encoding\\s*+=\\s*+[\"']([A-Za-z][\\w.-]*+)");

  /** UTF-32LE comes before UTF-16LE, whose mark is the start of its own. */
  private static final List<Charset> MARKED =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private Decoding() {}

  /** Returns the text of a file, and refuses one that is not text. */
  public static Text decode(String name, Unpacked file, InputOptions options, Notes notes)
      throws IOException {
    byte[] head = file.peek();
    String kind = BinaryFiles.identify(name, head);
    if (kind != null) {
      throw new InputException(name + ": this is not text but " + kind);
    }
    Charset marked = takeMark(file);
    Charset charset = marked != null ? marked : unmarkedCharset(name, head, options);
    long utf8Line = charset.equals(options.charset()) ? misnamedLine(head, charset) : 0;
    if (utf8Line > 0) {
      notes.add("line " + utf8Line + " looks like UTF-8, which --encoding " + charset + " garbles");
    }
    InputStream in = file.stream();
    InputStream utf8 = charset.equals(UTF_8) ? in : new Transcoder(in, charset);
    byte[] sample = utf8.readNBytes(Text.SAMPLE_BYTES);
    if (options.format() == null && BinaryFiles.isWebArchive(sample)) {
      throw new InputException(
          name + ": this is a WARC or ARC file, which holds pages; load its CDX index");
    } else if (options.format() == null && BinaryFiles.looksBinary(sample)) {
      throw new InputException(
          name
              + ": this is a binary file, with NUL or other control bytes;"
              + " if it is meant as text, give --encoding or --format");
    }
    InputStream whole = new SequenceInputStream(new ByteArrayInputStream(sample), utf8);
    return new Text(whole, sample, charset, marked != null);
  }

  /** Consumes the byte-order mark, if there is one. It outranks the option. */
  private static @Nullable Charset takeMark(Unpacked file) throws IOException {
    Span head = new Span().set(file.peek());
    for (Charset charset : MARKED) {
      byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
      if (head.startsWith(mark)) {
        while (head.startsWith(mark)) {
          head.from += mark.length;
        }
        file.stream().readNBytes(head.from);
        return charset;
      }
    }
    return null;
  }

  private static Charset unmarkedCharset(String name, byte[] head, InputOptions options) {
    Charset given = options.charset();
    if (given != null && !given.name().equals("UTF-16")) {
      return given;
    } else if (isUtf16(head, 1)) {
      return UTF_16LE;
    } else if (isUtf16(head, 0)) {
      return UTF_16BE;
    }
    return given != null ? given : declaredCharset(name, head);
  }

  private static Charset declaredCharset(String name, byte[] head) {
    Matcher declaration = XML_DECLARATION.matcher(new String(head, ISO_8859_1));
    // What could be read as ASCII is no UTF-16, whatever it says.
    if (!declaration.lookingAt() || declaration.group(1).matches("(?i)utf-?(16|32).*")) {
      return UTF_8;
    } else if (!Charset.isSupported(declaration.group(1))) {
      throw new InputException(
          name
              + ": it declares the unknown encoding '"
              + declaration.group(1)
              + "'; give --encoding");
    }
    return Charset.forName(declaration.group(1));
  }

  /** Returns a line that shows the file to be in UTF-8, at least in part, or 0. */
  private static long misnamedLine(byte[] head, Charset given) {
    return given.name().startsWith("UTF-") ? 0 : EncodingCheck.firstUtf8Line(head);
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
}
