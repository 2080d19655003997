package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.text.Escapes;
import java.util.HexFormat;
import picocli.CommandLine.Option;

/** The {@code --hex} option, and with it the way between arguments, bytes and output. */
final class HexOption {
  @Option(names = "--hex", description = "Read and write keys and values as hexadecimal.")
  private boolean hex;

  boolean isSet() {
    return hex;
  }

  /** Returns the bytes that {@code argument} stands for; {@code label} names it in an error. */
  byte[] parse(String label, String argument) {
    if (!hex) {
      return argument.getBytes(UTF_8);
    }
    boolean prefixed = argument.startsWith("0x") || argument.startsWith("0X");
    try {
      return HexFormat.of().parseHex(prefixed ? argument.substring(2) : argument);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(
          label
              + " is not pairs of hexadecimal digits: "
              + Escapes.quote(argument.getBytes(UTF_8)));
    }
  }

  /** Returns {@code bytes} as they are printed: in hexadecimal, or as escaped text. */
  byte[] format(byte[] bytes) {
    return hex ? HexFormat.of().formatHex(bytes).getBytes(UTF_8) : Escapes.escape(bytes);
  }

  /** Returns {@code bytes} as a message shows them. */
  String quote(byte[] bytes) {
    return Escapes.quote(hex ? format(bytes) : bytes);
  }
}
