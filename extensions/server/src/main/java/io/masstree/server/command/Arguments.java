package io.masstree.server.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.OrderedMap;
import io.masstree.server.resp.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The parts of a request. The command's name is at index 0. */
final class Arguments {
  private final byte[][] parts;

  Arguments(byte[][] parts) {
    this.parts = parts;
  }

  int count() {
    return parts.length;
  }

  byte[] get(int index) {
    return parts[index];
  }

  /** Returns a key that is to be written, before a map is created for it in vain. */
  byte[] newKey(int index) {
    if (parts[index].length > OrderedMap.MAX_KEY_LENGTH) {
      throw new CommandError(
          "ERR the key has %d bytes; the limit is %d"
              .formatted(parts[index].length, OrderedMap.MAX_KEY_LENGTH));
    }
    return parts[index];
  }

  List<byte[]> from(int index) {
    return Arrays.asList(parts).subList(index, parts.length);
  }

  /** Returns an argument in lower case, to compare with the names of options. */
  String word(int index) {
    int length = Math.min(parts[index].length, Text.MAX_QUOTED);
    return new String(parts[index], 0, length, ISO_8859_1).toLowerCase(Locale.ROOT);
  }

  String quoted(int index) {
    return Text.quoted(parts[index]);
  }

  long integer(int index) {
    return Text.integer(parts[index]).orElseThrow(CommandError::notAnInteger);
  }

  /** Refuses a call of the subcommand at index 1, unless it has the right number of arguments. */
  void checkSubcommandArity(boolean isRight) {
    if (!isRight) {
      throw CommandError.wrongArity(word(0) + "|" + word(1));
    }
  }

  CommandError unknownSubcommand(String known) {
    return new CommandError("ERR unknown subcommand '" + quoted(1) + "'. Try " + known + ".");
  }
}
