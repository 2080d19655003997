package io.masstree.cli;

import picocli.CommandLine.Option;

/** The {@code --map} option. */
final class MapOption {
  private static final String DEFAULT = "default";

  @Option(names = "--map", paramLabel = "NAME", description = "The map to use (default: default).")
  private String name = DEFAULT;

  String name() {
    return name;
  }
}
