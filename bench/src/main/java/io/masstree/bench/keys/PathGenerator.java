package io.masstree.bench.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** The paths of files in a directory tree that grows at random. */
final class PathGenerator implements Supplier<byte[]> {
  private static final int FILES_PER_DIRECTORY = 9;
  private static final List<String> EXTENSIONS = List.of(".js", ".py", ".h", ".java", ".png", "");

  private final Random random;
  private final Vocabulary vocabulary;
  private final List<String> directories = new ArrayList<>(List.of("/usr/", "/home/", "/var/"));

  PathGenerator(Random random) {
    this.random = random;
    this.vocabulary = new Vocabulary(random);
  }

  @Override
  public byte[] get() {
    if (random.nextInt(FILES_PER_DIRECTORY) == 0) {
      directories.add(
          directories.get(random.nextInt(directories.size())) + vocabulary.word() + "/");
    }
    String name = vocabulary.phrase(1 + random.nextInt(3), "_");
    String extension = EXTENSIONS.get(vocabulary.skewed(EXTENSIONS.size()));
    return (directories.get(directories.size() - 1) + name + extension).getBytes(UTF_8);
  }
}
