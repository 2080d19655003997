package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** Runs command lines on one store. Their words are separated by spaces, and leave it out. */
abstract class KindsFixture {
  @TempDir Path directory;

  Path store() {
    return directory.resolve("store");
  }

  Cli.Result run(String line) {
    return feed("", line);
  }

  Cli.Result feed(String input, String line) {
    List<Object> words = new ArrayList<>(List.of(line.split(" ", -1)));
    words.add(1, store());
    return Cli.runWithInput(input.getBytes(UTF_8), words.toArray());
  }

  String out(String line) {
    return run(line).succeeds().out();
  }
}
