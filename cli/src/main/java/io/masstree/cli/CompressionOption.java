package io.masstree.cli;

import io.masstree.persistence.Compression;
import picocli.CommandLine.Option;

/** How a command compresses the pages that it writes. */
final class CompressionOption {
  @Option(
      names = "--compression",
      paramLabel = "lz4|deflate|none",
      description = "How to compress the pages that are written. The default is lz4.")
  private Compression compression = Compression.LZ4;

  Compression value() {
    return compression;
  }
}
