package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.text.Escapes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Reads the process's arguments as UTF-8, whatever the locale.
 *
 * <p>The JVM decodes them in the locale's encoding and silently replaces what does not fit, which
 * would change a key. Linux still has the original bytes.
 */
final class Arguments {
  private static final char REPLACEMENT = '\uFFFD';

  private Arguments() {}

  static String[] ofProcess(String[] decoded) {
    if (isAscii(String.join("", decoded))) {
      return decoded;
    }
    Charset locale = Charset.forName(System.getProperty("sun.jnu.encoding", UTF_8.name()));
    return recover(decoded, locale, commandLine());
  }

  /**
   * Returns the arguments as UTF-8.
   *
   * @param decoded the arguments as the JVM decoded them, in {@code locale}
   * @param commandLine the whole command line, a zero after each word; empty if unknown
   */
  static String[] recover(String[] decoded, Charset locale, byte[] commandLine) {
    List<byte[]> words = split(commandLine);
    int first = words.size() - decoded.length;
    String[] recovered = decoded.clone();
    for (int i = 0; i < decoded.length; i++) {
      if (first >= 0 && new String(words.get(first + i), locale).equals(decoded[i])) {
        recovered[i] = decodeStrictly(words.get(first + i));
      } else if (decoded[i].indexOf(REPLACEMENT) >= 0) {
        throw CommandException.badInput(
            "argument " + (i + 1) + " cannot be read in this locale; use a UTF-8 locale or --hex");
      }
    }
    return recovered;
  }

  private static String decodeStrictly(byte[] word) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(word)).toString();
    } catch (CharacterCodingException e) {
      throw CommandException.badInput(
          "argument " + Escapes.quote(word) + " is not valid UTF-8; give such bytes with --hex");
    }
  }

  private static boolean isAscii(String text) {
    return text.getBytes(UTF_8).length == text.length();
  }

  private static byte[] commandLine() {
    try {
      return Files.readAllBytes(Path.of("/proc/self/cmdline"));
    } catch (IOException noProcFileSystem) {
      return new byte[0];
    }
  }

  private static List<byte[]> split(byte[] commandLine) {
    List<byte[]> words = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < commandLine.length; i++) {
      if (commandLine[i] == 0) {
        words.add(Arrays.copyOfRange(commandLine, start, i));
        start = i + 1;
      }
    }
    return words;
  }
}
