package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names the files that are not text, from their first bytes. */
final class BinaryFiles {
  private static final String WORKBOOK = "a spreadsheet workbook; save the sheet as CSV";
  private static final int CONTROLS_IN_TEXT_PERCENT = 10;
  private static final int FEW_CONTROLS = 2;
  private static final Pattern WORKBOOK_PART =
      Pattern.compile("xl/(work|_rels|shared|styles|theme)|opendocument\\.spreadsheet");
  private static final Pattern WORKBOOK_NAME = Pattern.compile("(?i).*\\.(xls[xmb]?|ods|numbers)");

  /** The bytes at {@code offset}, as Latin-1, by which a kind of file is known. */
  private record Signature(int offset, String magic, String kind) {}

  private static final List<Signature> SIGNATURES =
      List.of(
          new Signature(0, "PK\3\4", "a zip archive; unpack it first"),
          new Signature(0, "PK\5\6", "an empty zip archive"),
          new Signature(0, "\320\317\21\340", "an Excel workbook or Office file; save it as CSV"),
          new Signature(257, "ustar", "a tar archive; unpack it first"),
          new Signature(4, "1AY&SY", "a bzip2 archive; pipe it through bzcat"),
          new Signature(0, "\3757zXZ\0", "an xz archive; pipe it through xzcat"),
          new Signature(0, "(\265/\375", "a zstd archive; pipe it through zstdcat"),
          new Signature(0, "\4\"M\30", "an lz4 archive; pipe it through lz4cat"),
          new Signature(0, "\37\213", "a gzip archive, packed many times over"),
          new Signature(0, "7z\274\257", "a 7-Zip archive; unpack it first"),
          new Signature(0, "Rar!\32\7", "a RAR archive; unpack it first"),
          new Signature(0, "SQLite format 3\0", "an SQLite database; export a table as CSV"),
          new Signature(16, "\336\300\357\276", "an LMDB database; load what mdb_dump writes"),
          new Signature(0, "PAR1\25", "a Parquet file; export it as CSV"),
          new Signature(0, "%PDF-1.", "a PDF document"),
          new Signature(0, "%PDF-2.", "a PDF document"),
          new Signature(0, "\211PNG", "a PNG image"),
          new Signature(0, "\377\330\377", "a JPEG image"),
          new Signature(0, "\177ELF", "a program"));

  private BinaryFiles() {}

  /** Returns what the file is and what to do about it, or null if it is of no known kind. */
  static @Nullable String identify(String name, byte[] sample) {
    String head = new String(sample, ISO_8859_1);
    boolean namedAsWorkbook = WORKBOOK_NAME.matcher(name).matches();
    if (head.startsWith("PK\3\4") && (namedAsWorkbook || WORKBOOK_PART.matcher(head).find())) {
      return WORKBOOK;
    } else if (namedAsWorkbook && head.startsWith("<")) {
      return WORKBOOK;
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
