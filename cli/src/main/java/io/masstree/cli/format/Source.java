package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** One file being read: its text, its counts and notes, and the way to refuse it. */
final class Source {
  private final String name;
  private final Decoding.Text text;
  private final InputOptions options;
  private final Input.Sink sink;
  private final Set<String> notes = new LinkedHashSet<>();
  private long entries;
  private long skipped;
  private long padded;

  Source(String name, Decoding.Text text, InputOptions options, Input.Sink sink) {
    this.name = name;
    this.text = text;
    this.options = options;
    this.sink = sink;
  }

  String name() {
    return name;
  }

  InputOptions options() {
    return options;
  }

  InputStream stream() {
    return text.stream();
  }

  /** Returns the file's first whole lines, or the start of the first if that is very long. */
  byte[] sample() {
    byte[] sample = text.sample();
    int end = sample.length;
    if (end < Decoding.SAMPLE_BYTES) {
      return sample;
    }
    while (end > 0 && sample[end - 1] != '\n' && sample[end - 1] != '\r') {
      end--;
    }
    return end == 0 ? sample : Arrays.copyOf(sample, end);
  }

  long sampledLines() {
    return new String(sample(), ISO_8859_1).lines().count();
  }

  boolean isAllSampled() {
    return text.sample().length < Decoding.SAMPLE_BYTES;
  }

  /** Delivers an entry that was written as text, applying {@code --trim} and {@code --hex}. */
  void emitText(long line, Span key, Span value) {
    if (options.trim) {
      key.trim();
      value.trim();
    } else if (key.isPadded()) {
      padded++;
    }
    if (options.hex && !(key.decodeHex() && value.decodeHex())) {
      throw error(line, "with --hex, keys and values are pairs of hexadecimal digits");
    }
    emit(line, key, value);
  }

  /** Delivers an entry as it is. */
  void emit(long line, Span key, Span value) {
    if (key.length() > Limits.KEY) {
      throw tooLong(line, "key", key, Limits.KEY);
    } else if (value.length() > Limits.VALUE) {
      throw tooLong(line, "value", value, Limits.VALUE);
    }
    entries++;
    sink.accept(line, key, value);
  }

  /** Refuses a key of which {@code length} bytes are read, if that shows it to be too long. */
  void checkKeyStart(long line, long length) {
    if (length > (options.hex ? 2L * Limits.KEY + "0x".length() : Limits.KEY)) {
      throw error(line, Limits.keyTooLong());
    }
  }

  /** Counts a row that holds no entry: a blank one, a title or a header. */
  void skip() {
    skipped++;
  }

  /** Records an assumption for the summary, once. */
  void note(String note) {
    notes.add(note);
  }

  /** Records that {@code what} held of some rows, unless there were none. */
  void note(long rows, String what) {
    if (rows > 0) {
      note(number(rows) + (rows == 1 ? " row " : " rows ") + what);
    }
  }

  Input.Report report(Format format) {
    note(padded, "had white space around the key, which was kept (--trim removes it)");
    String kind =
        format
            + (text.charset().equals(UTF_8) ? "" : ", " + text.charset())
            + (text.gzipped() ? ", gzip" : "");
    return new Input.Report(kind, entries + skipped, skipped, List.copyOf(notes));
  }

  /** Refuses {@code span}, which starts in {@code line}, unless it is valid text. */
  void checkText(long line, Span span) {
    int invalid = Utf8.firstInvalid(span.bytes, span.from, span.to);
    if (invalid == Utf8.VALID) {
      return;
    }
    String before = new String(span.bytes, span.from, invalid - span.from, ISO_8859_1);
    long breaks = (before + ".").replace("\r\r\n", "\n").lines().count() - 1;
    String culprit =
        text.charset().equals(UTF_8)
            ? "byte 0x" + HexFormat.of().withUpperCase().toHexDigits(span.bytes[invalid])
            : "this";
    throw error(
        line + breaks,
        culprit
            + " is not valid "
            + text.charset()
            + "; name the file's encoding, as in --encoding windows-1252");
  }

  InputException error(String problem) {
    return new InputException(name + ": " + problem);
  }

  InputException error(long line, String problem) {
    return new InputException(name + ", line " + line + ": " + problem);
  }

  static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  private InputException tooLong(long line, String part, Span span, int limit) {
    return error(
        line,
        "the "
            + part
            + " has "
            + number(span.length())
            + " bytes, over the limit of "
            + number(limit));
  }
}
