package io.masstree.cli.format.unpack;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The compressions that are unpacked, as told from a file's first bytes. */
enum Compression {
  GZIP("\37\213", ".gz", ".gzip"),
  BZIP2("BZh", ".bz2"),
  XZ("\3757zXZ\0", ".xz"),
  ZSTD("(\265/\375", ".zst", ".zstd");

  /** "BZh" may start a text, so what follows counts too: a block, or the end of an empty file. */
  private static final List<String> BZIP2_BLOCKS = List.of("1AY&SY", "\27rE8P\220");

  private static final int BZIP2_HEADER_BYTES = 4;

  /** What follows the first byte of a frame to skip, with which parallel zstd starts a file. */
  private static final String ZSTD_SKIPPABLE = "*M\30";

  private static final int ZSTD_HAS_CHECKSUM = 1 << 2;
  private static final int XZ_CHECK_OFFSET = 7;

  private final String magic;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> suffixes;

  Compression(String magic, String... suffixes) {
    this.magic = magic;
    this.suffixes = List.of(suffixes);
  }

  /** Returns the compression of a file whose first bytes, as Latin-1, are these, or null. */
  static @Nullable Compression of(String head) {
    for (Compression compression : values()) {
      if (compression.starts(head)) {
        return compression;
      }
    }
    return null;
  }

  /** Returns the compression that a name in lower case announces, or null. */
  static @Nullable Compression named(String name) {
    for (Compression compression : values()) {
      for (String suffix : compression.suffixes) {
        if (name.endsWith(suffix)) {
          return compression;
        }
      }
    }
    return null;
  }

  /** Returns whether a whole file is too short to show its compression, but may be its start. */
  boolean isCutShortAt(String file) {
    return magic.startsWith(file)
        || (this == BZIP2
            && file.startsWith(magic)
            && BZIP2_BLOCKS.get(0).startsWith(file.substring(BZIP2_HEADER_BYTES)));
  }

  /** Returns whether a file was packed without the checksum that its format offers. */
  boolean lacksChecksum(String head) {
    return head.length() > XZ_CHECK_OFFSET
        && head.startsWith(magic)
        && switch (this) {
          case GZIP, BZIP2 -> false;
          case XZ -> head.charAt(XZ_CHECK_OFFSET) == 0;
          case ZSTD -> (head.charAt(magic.length()) & ZSTD_HAS_CHECKSUM) == 0;
        };
  }

  private boolean starts(String head) {
    return switch (this) {
      case GZIP, XZ -> head.startsWith(magic);
      case BZIP2 ->
          head.startsWith(magic)
              && BZIP2_BLOCKS.stream()
                  .anyMatch(block -> head.startsWith(block, BZIP2_HEADER_BYTES));
      case ZSTD -> head.startsWith(magic) || head.startsWith(ZSTD_SKIPPABLE, 1);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
