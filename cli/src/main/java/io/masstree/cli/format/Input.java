package io.masstree.cli.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.zip.ZipException;

/** Reads the entries of one file, in any format. */
public final class Input {
  /** Receives the entries. */
  public interface Sink {
    /** Takes the entry that starts in {@code line}. The spans are valid only during the call. */
    void accept(long line, Span key, Span value);
  }

  /**
   * What was read.
   *
   * @param kind the format, with the encoding and compression if any
   * @param rows the entries and the skipped rows together
   * @param notes what was assumed or left out
   */
  public record Report(String kind, long rows, long skipped, List<String> notes) {}

  private Input() {}

  /**
   * Gives every entry of {@code file} to {@code sink}.
   *
   * @param name what messages call the file; its extension hints at the format
   * @throws InputException if the file is malformed, which may show after any number of entries
   */
  public static Report read(String name, InputStream file, InputOptions options, Sink sink)
      throws IOException {
    try {
      Source source = new Source(name, Decoding.open(name, file, options), options, sink);
      Format format = options.format != null ? options.format : Detection.formatOf(source);
      options.checkFor(format, source);
      switch (format) {
        case LINES -> KeyLines.read(source);
        case TSV, CSV -> Table.read(source, format);
        case JSONL -> JsonLines.read(source);
        case MDB -> MdbReader.read(source);
        case LDB -> LdbReader.read(source);
      }
      return source.report(format);
    } catch (EOFException cutShort) {
      throw new InputException(name + ": the gzip data is cut short");
    } catch (ZipException damaged) {
      throw new InputException(name + ": the gzip data is damaged: " + damaged.getMessage());
    }
  }
}
