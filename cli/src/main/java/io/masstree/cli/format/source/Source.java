package io.masstree.cli.format.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.text.Amounts;
import io.masstree.cli.text.Escapes;
import io.masstree.cli.text.Span;
import io.masstree.cli.text.Utf8;
import io.masstree.collections.MapKind;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One file being read: its text, its counts and notes, and the way to refuse it. */
public final class Source {
  /** Reads a file a row at a time. */
  public interface RowReader {
    /** Delivers or skips the next row, and returns whether there was one. */
    boolean readRow() throws IOException;
  }

  private static final int LINES_SEEN = 100;

  private final String name;
  private final Text text;
  private final InputOptions options;
  private final Sink sink;
  private final Notes notes;
  private final EncodingCheck encoding;
  private final Tally padded;
  private final Tally keyless;
  private String unit = "line";
  private @Nullable List<String> firstLines;
  private long entries;
  private long skipped;

  public Source(String name, Text text, InputOptions options, Sink sink, Notes notes) {
    this.name = name;
    this.text = text;
    this.options = options;
    this.sink = sink;
    this.notes = notes;
    this.encoding = new EncodingCheck(text);
    this.padded = tally("had white space around the key, which was kept (--trim removes it)");
    this.keyless = tally("had an empty key, and a map has only one such entry");
  }

  /**
   * Returns the sample and an ending as a file of its own, on which to try a reading. Invalid UTF-8
   * is replaced, so that it is later reported as such and not taken for a wrong reading.
   */
  public Source trial(String ending) {
    Text valid = Text.of((new String(sample(), UTF_8) + ending).getBytes(UTF_8));
    return new Source(name, valid, options, (line, key, value) -> {}, new Notes());
  }

  public String name() {
    return name;
  }

  public InputOptions options() {
    return options;
  }

  public InputStream stream() {
    return text.stream();
  }

  /** Returns the file's first whole lines, or the start of the first if that is very long. */
  public byte[] sample() {
    return text.wholeLines();
  }

  public boolean isAllSampled() {
    return text.isAllSampled();
  }

  /** Returns the first lines that are not blank. */
  public List<String> firstLines() {
    if (firstLines == null) {
      String sample = new String(sample(), UTF_8);
      firstLines = sample.lines().filter(line -> !line.isBlank()).limit(LINES_SEEN).toList();
    }
    return firstLines;
  }

  /** Makes messages speak of rows, for a file that has no lines. */
  public void countInRows() {
    unit = "row";
  }

  /** Reads to the end. A bad row ends the load, or is skipped if the options say so. */
  public void readRows(RowReader reader) throws IOException {
    for (boolean more = true; more; ) {
      try {
        more = reader.readRow();
      } catch (BadRowException refusal) {
        reject(refusal);
      }
    }
  }

  /** Ends the load for a bad row, or counts it if the options say to skip it. */
  public void reject(BadRowException refusal) {
    if (!options.skipsBadRows()) {
      throw new InputException(refusal.getMessage() + "; --on-bad-row skip leaves such rows out");
    }
    notes.addBadRow(refusal);
    skipped++;
  }

  /** Delivers an entry that was written as text, with {@code --trim} and any decoding applied. */
  public void emitText(long line, Span key, Span value) {
    if (options.trims()) {
      key.trim();
      value.trim();
    }
    boolean wasPadded = key.isPadded();
    if (options.isHex() && !(key.decodeHex() && value.decodeHex())) {
      throw badRow(line, "with --hex, keys and values are pairs of hexadecimal digits");
    } else if (options.readsEscapes() && !(Escapes.unescape(key) && Escapes.unescape(value))) {
      throw badRow(line, "with --escapes, a backslash starts one of \\\\ \\t \\n \\r \\xHH");
    }
    emit(line, key, value);
    if (wasPadded) {
      padded.add(line);
    } else if (key.isEmpty()) {
      keyless.add(line);
    }
  }

  /** Delivers an entry as it is. */
  public void emit(long line, Span key, Span value) {
    if (key.length() > Limits.KEY) {
      throw tooLong(line, "key", key, Limits.KEY);
    } else if (value.length() > Limits.VALUE) {
      throw tooLong(line, "value", value, Limits.VALUE);
    }
    try {
      sink.accept(line, key, value);
    } catch (Sink.Refusal refusal) {
      throw badRow(line, String.valueOf(refusal.getMessage()));
    }
    entries++;
  }

  /** Announces a dump's kind. {@code evidence} starts the message if the sink refuses it. */
  public void declare(long line, MapKind kind, String evidence) {
    try {
      sink.expect(kind);
    } catch (Sink.Refusal refusal) {
      throw error(line, evidence + ", " + refusal.getMessage());
    }
    note("took it as the dump of " + kind.description());
  }

  /** Returns whether the entries go to a multimap. */
  public boolean keepsRepeatedKeys() {
    return sink.keepsRepeatedKeys();
  }

  /** Returns whether a key is too long, of which {@code length} bytes of text are read. */
  public boolean exceedsKeyLimit(long length) {
    return length > (long) options.textPerByte() * Limits.KEY + "0x".length();
  }

  /** Counts a row that holds no entry: a blank one, a title or a header. */
  public void skip() {
    skipped++;
  }

  /** Records an assumption for the summary, once. */
  public void note(String note) {
    notes.add(note);
  }

  /** Starts a count of the rows of which {@code what} holds, for the summary. */
  public Tally tally(String what) {
    return notes.tally(what);
  }

  /** Starts the count of rows that seem to hold the escapes of {@code scan}. */
  public Tally tallyEscapes() {
    return tally("had backslashes, which were kept (--escapes reads the output of scan)");
  }

  public Report report(String kind) {
    return new Report(kind, entries + skipped, skipped, notes.lines(unit));
  }

  /** Refuses {@code row}, which starts in {@code line}, unless it is valid text. */
  public void checkText(long line, Span row) {
    int invalid = encoding.firstInvalid(line, row);
    if (invalid != Utf8.VALID) {
      throw badRow(line + row.lineBreaksBefore(invalid), encoding.explain(row.bytes[invalid]));
    }
  }

  /** Returns a line's number as messages give it. */
  public String place(long line) {
    return unit + " " + line;
  }

  public InputException error(String problem) {
    return new InputException(name + ": " + problem);
  }

  /** Returns a refusal after which reading cannot go on. */
  public InputException error(long line, String problem) {
    return new InputException(name + ", " + place(line) + ": " + problem);
  }

  /** Returns the refusal of one row. */
  public BadRowException badRow(long line, String problem) {
    return new BadRowException(name, place(line), problem);
  }

  private BadRowException tooLong(long line, String part, Span span, int limit) {
    return badRow(
        line,
        "the %s has %s, over the limit of %s"
            .formatted(part, Amounts.bytes(span.length()), Amounts.number(limit)));
  }
}
