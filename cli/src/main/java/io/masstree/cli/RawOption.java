package io.masstree.cli;

import picocli.CommandLine.Option;

/** The {@code --raw} option, which turns escaping off. */
final class RawOption {
  @Option(names = "--raw", description = "Print bytes as they are, without escapes.")
  private boolean raw;

  boolean isSet() {
    return raw;
  }

  void refuseBeside(HexOption hex) {
    if (raw && hex.isSet()) {
      throw CommandException.badInput("--raw and --hex exclude each other");
    }
  }

  byte[] format(HexOption hex, byte[] bytes) {
    return raw ? bytes : hex.format(bytes);
  }
}
