package io.masstree.cli.format.unpack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names the files that are not text, from their first bytes. */
public final class BinaryFiles {
  private static final String WORKBOOK =
      "a kind of workbook that is not read; save it as xlsx or CSV";
  private static final int CONTROLS_IN_TEXT_PERCENT = 10;
  private static final int FEW_CONTROLS = 2;
  private static final int LONGEST_RECORD_START = 16;
  private static final String ZIP = "PK\3\4";
  private static final Pattern OFFICE_PART =
      Pattern.compile(
          "xl/(work|_rels|shared|styles|theme|drawings)|\\[Content_Types]|_rels/\\.rels|docProps/");

  /** The bytes at {@code offset}, as Latin-1, by which a kind of file is known. */
  private record Signature(int offset, String magic, String kind) {}

  private static final List<Signature> SIGNATURES =
      List.of(
          new Signature(0, ZIP, "a zip archive; unpack it first"),
          new Signature(0, "PK\5\6", "an empty zip archive"),
          new Signature(
              0,
              "\320\317\21\340",
              "an old or encrypted Excel workbook or Office file; save it as xlsx or CSV"),
          new Signature(257, "ustar", "a tar archive; unpack it first"),
          new Signature(0, "\4\"M\30", "an lz4 archive; pipe it through lz4cat"),
          new Signature(0, "\37\235", "a file packed by compress; pipe it through zcat"),
          new Signature(0, "7z\274\257", "a 7-Zip archive; unpack it first"),
          new Signature(0, "Rar!\32\7", "a RAR archive; unpack it first"),
          new Signature(0, "SQLite format 3\0", "an SQLite database; export a table as CSV"),
          new Signature(16, "\336\300\357\276", "an LMDB database; load what mdb_dump writes"),
          new Signature(0, "PAR1\25", "a Parquet file; export it as CSV"),
          new Signature(0, "{\\rtf1", "an RTF document; save it as plain text"),
          new Signature(0, "%PDF-1.", "a PDF document"),
          new Signature(0, "%PDF-2.", "a PDF document"),
          new Signature(0, "\211PNG", "a PNG image"),
          new Signature(0, "\377\330\377", "a JPEG image"),
          new Signature(0, "\177ELF", "a program"));

  private BinaryFiles() {}

  /** Returns whether the file is a zip archive of the kind that xlsx workbooks are. */
  public static boolean isOfficeFile(String name, byte[] sample) {
    String head = new String(sample, ISO_8859_1);
    return head.startsWith(ZIP)
        && !head.contains("opendocument.")
        && (FileNames.extension(name).startsWith("xl") || OFFICE_PART.matcher(head).find());
  }

  /** Returns what the file is and what to do about it, or null if it is of no known kind. */
  static @Nullable String identify(String name, byte[] sample) {
    String head = new String(sample, ISO_8859_1);
    if (head.startsWith(ZIP)
        && (head.contains("opendocument.spreadsheet")
            || FileNames.extension(name).equals("numbers"))) {
      return WORKBOOK;
    } else if (isOfficeFile(name, sample)) {
      return "a workbook or other Office file; a workbook is read with --format xlsx";
    }
    for (Signature signature : SIGNATURES) {
      // Tar's magic is a plain word, as in "mustard", but no text has the NULs of its header.
      boolean plausible = !signature.magic.equals("ustar") || head.indexOf(0) >= 0;
      if (head.startsWith(signature.magic, signature.offset) && plausible) {
        return signature.kind;
      }
    }
    return null;
  }

  /** Returns whether a file starts with a record of a web archive, whose pages may all be text. */
  static boolean isWebArchive(byte[] sample) {
    String head = new String(sample, 0, Math.min(sample.length, LONGEST_RECORD_START), ISO_8859_1);
    return head.startsWith("filedesc://")
        || (head.startsWith("WARC/") && head.matches("(?s)WARC/\\d\\.\\d+[\r\n].*"));
  }

  /** Returns whether {@code sample} holds a NUL, or more control characters than text does. */
  static boolean looksBinary(byte[] sample) {
    int controls = 0;
    for (byte b : sample) {
      if (b == 0) {
        return true;
      } else if (b > 0 && b < ' ' && (b < '\t' || b > '\r')) {
        controls++;
      }
    }
    return controls > FEW_CONTROLS && controls * 100 > sample.length * CONTROLS_IN_TEXT_PERCENT;
  }
}
