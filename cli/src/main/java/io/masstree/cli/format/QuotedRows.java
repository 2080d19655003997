package io.masstree.cli.format;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordWrapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;

/** Rows with quoting as in RFC 4180, parsed by FastCSV from a {@link CsvChars}. */
final class QuotedRows extends Rows {
  private static final String QUOTING_HINT = " (--no-quotes reads quotes as plain text)";

  private final CsvChars chars;
  private final Iterator<Boolean> records;
  private final int limit;
  private final Span row = new Span();
  private byte[] bytes = new byte[1024];
  private int length;
  private boolean ascii;
  private long line;

  /** Counted here, because the parser takes CR CR LF for two lines. */
  private long nextLine = 1;

  private boolean ended;
  private boolean leftOpen;
  private boolean onlySurplus;

  QuotedRows(Source source, InputStream in, char delimiter) {
    super(source);
    this.limit = Limits.row(source.options().hex ? 2 : 1);
    this.chars = new CsvChars(in, this::checkUnfinishedField);
    this.records =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .skipEmptyLines(false)
            .ignoreDifferentFieldCount(true)
            .acceptCharsAfterQuotes(false)
            .maxBufferSize(Integer.MAX_VALUE / 2 + 1)
            .build(new Handler(), chars)
            .iterator();
  }

  @Override
  boolean next() throws IOException {
    do {
      parseRecord();
    } while (onlySurplus);
    if (!ended && !ascii) {
      source.checkText(line, row.set(bytes, 0, length));
    }
    return !ended;
  }

  @Override
  long line() {
    return line;
  }

  @Override
  byte[] bytes() {
    return bytes;
  }

  /** Returns whether the input ended inside a quoted field. */
  boolean isLeftOpen() {
    return leftOpen;
  }

  private void parseRecord() throws IOException {
    try {
      records.next();
    } catch (UncheckedIOException failure) {
      throw requireNonNull(failure.getCause());
    } catch (CsvParseException failure) {
      if (failure.getCause() instanceof InputException refusal) {
        throw refusal;
      } else if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw source.error(line, "there is text after a field's closing quote" + QUOTING_HINT);
    }
  }

  private void checkUnfinishedField(long fieldLength) {
    if (width() == keyIndex) {
      // A quote in the key is written twice.
      source.checkKeyStart(line, fieldLength / 2);
    }
    if (length + fieldLength > limit) {
      throw source.error(line, Limits.rowTooLong(limit));
    }
  }

  private void append(char[] field, int offset, int count) {
    if (length + count >= bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + count + 1, Math.min(2 * bytes.length, limit)));
    }
    int seen = 0;
    for (int i = 0; i < count; i++) {
      seen |= field[offset + i];
      bytes[length + i] = (byte) field[offset + i];
    }
    if (seen > Byte.MAX_VALUE) {
      ascii = false;
      noticeMarks(field, offset, count);
    }
    addField(length, length + count);
    length += count;
    // Keeps the halves of a character in two fields from passing as a whole one.
    bytes[length++] = ',';
  }

  private void noticeMarks(char[] field, int offset, int count) {
    for (int i = offset; i < offset + count; i++) {
      if (field[i] == CsvChars.SURPLUS_CR) {
        onlySurplus = count == 1;
      } else if (field[i] == CsvChars.END && count > 1) {
        leftOpen = true;
        throw source.error(line, "a quote opens and never closes" + QUOTING_HINT);
      } else if (field[i] == CsvChars.END) {
        ended = true;
      }
    }
  }

  private static int lineBreaks(char[] field, int offset, int count) {
    int breaks = 0;
    boolean afterCr = false;
    for (int i = offset; i < offset + count; i++) {
      breaks += field[i] == '\r' || (field[i] == '\n' && !afterCr) ? 1 : 0;
      afterCr = field[i] == '\r' || field[i] == CsvChars.SURPLUS_CR;
    }
    return breaks;
  }

  private final class Handler extends AbstractBaseCsvCallbackHandler<Boolean> {
    @Override
    protected void handleBegin(long startingLine) {
      line = nextLine;
      length = 0;
      ascii = true;
      onlySurplus = false;
      clearFields();
    }

    @Override
    protected void handleField(int index, char[] field, int offset, int count, boolean quoted) {
      chars.fieldEnded();
      append(field, offset, count);
      nextLine += quoted ? lineBreaks(field, offset, count) : 0;
    }

    @Override
    protected RecordWrapper<Boolean> buildRecord() {
      nextLine += onlySurplus ? 0 : 1;
      return wrapRecord(true);
    }
  }
}
