package io.masstree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.merkle.Proof;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;

/**
 * A proof as a line of text, which is safe for any terminal, shell or message. There is one way to
 * write it, so that every change to the line is refused as a change to the proof would be.
 */
final class ProofLine {
  /** Room for thousands of keys. A forged proof takes about 50 times its length in heap. */
  private static final int MAX_MEBIBYTES = 2;

  private ProofLine() {}

  static String format(Proof proof) {
    return HexFormat.of().formatHex(proof.encode());
  }

  /**
   * Reads such a line, or the bytes of a proof as the library writes them.
   *
   * @throws IllegalArgumentException if the input is neither
   */
  static Proof read(InputStream in) throws IOException {
    int limit = MAX_MEBIBYTES << 20;
    byte[] input = in.readNBytes(limit + 1);
    if (input.length == 0) {
      throw new IllegalArgumentException("there is no proof on standard input");
    } else if (input.length > limit) {
      throw new IllegalArgumentException(
          "the input is over the limit of " + MAX_MEBIBYTES + " MiB");
    }
    return Proof.decode(isDigit(input[0]) ? parse(new String(input, ISO_8859_1)) : input);
  }

  private static byte[] parse(String line) {
    int end = line.length() - (line.endsWith("\r\n") ? 2 : 1);
    if (!line.endsWith("\n")) {
      throw new IllegalArgumentException("the proof is cut short: no line feed ends it");
    } else if (end % 2 != 0 || !line.chars().limit(end).allMatch(ProofLine::isDigit)) {
      throw new IllegalArgumentException(
          "the proof is not one line of pairs of lower-case hexadecimal digits");
    }
    return HexFormat.of().parseHex(line, 0, end);
  }

  private static boolean isDigit(int c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f');
  }
}
