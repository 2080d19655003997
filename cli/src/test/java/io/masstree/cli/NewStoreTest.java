package io.masstree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Store;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A command that is refused takes back the store that it created, and nothing else. */
class NewStoreTest {
  private static final byte[] NOT_UTF8 = "café\n".getBytes(ISO_8859_1);

  @TempDir Path directory;
  private Path store;

  @BeforeEach
  void placeStore() {
    store = directory.resolve("a/b/store");
  }

  @Test
  void noRefusalLeavesAStoreOrItsParents() {
    Cli.runWithInput(NOT_UTF8, "load", store, "-").fails(2, "UTF-8");
    Cli.runWithInput(bytes("b\na\n"), "load", store, "-", "--sorted").fails(2, "out of order");
    Cli.runWithInput(bytes("b\na\nb\n"), "load", store, "-", "--on-duplicate=error").fails(2);
    Cli.runWithInput(bytes("a\n"), "load", store, "-", "--map=").fails(2, "name");
    Cli.run("put", store, "k", "v", "--map=").fails(2, "name");

    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void aRefusalAfterPagesAndRunsWereWrittenLeavesNothing() {
    String keys =
        IntStream.range(100_000, 300_000).mapToObj(i -> i + "\n").collect(Collectors.joining());

    Cli.runWithInput(bytes(keys + "0\n100000\n"), "load", store, "-", "--on-duplicate=error")
        .fails(2, "duplicate");

    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void runningOutOfMemoryLeavesNothing() {
    InputStream exhausting =
        after(
            () -> {
              throw new OutOfMemoryError();
            });

    Cli.runWithInput(exhausting, "load", store, "-").fails(3, "out of memory");

    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void whatWasThereBeforeStays() throws IOException {
    Files.createDirectories(store.resolve("lost+found"));
    Files.createFile(store.resolve("lock"));
    List<String> before = everything();

    Cli.runWithInput(NOT_UTF8, "load", store, "-").fails(2, "UTF-8");

    assertThat(everything()).isEqualTo(before);
  }

  @Test
  void anEmptyDirectoryAndAnEmptyStoreStay() throws IOException {
    Files.createDirectories(store);
    Cli.runWithInput(NOT_UTF8, "load", store, "-").fails(2, "UTF-8");
    assertThat(store).isEmptyDirectory();

    Store.open(store).close();
    Cli.runWithInput(NOT_UTF8, "load", store, "-").fails(2, "UTF-8");
    Cli.run("check", store).succeeds();
  }

  @Test
  void whatOthersMakeMeanwhileStays() throws IOException {
    InputStream input =
        after(
            () -> {
              Cli.run("put", store, "k", "v").fails(3, "locked");
              Files.createDirectory(directory.resolve("a/theirs"));
              return Files.writeString(store.resolve("log-of-mine"), "mine");
            });

    Cli.runWithInput(input, "load", store, "-").fails(2, "UTF-8");

    assertThat(everything())
        .containsExactly("", "a", "a/b", "a/b/store", "a/b/store/log-of-mine", "a/theirs");
  }

  private List<String> everything() throws IOException {
    try (Stream<Path> paths = Files.walk(directory)) {
      return paths
          .map(path -> directory.relativize(path).toString().replace('\\', '/'))
          .sorted()
          .toList();
    }
  }

  /** Returns bad input, before which {@code event} happens. */
  @SuppressWarnings("InputStreamSlowMultibyteRead") // It has no bytes.
  private static InputStream after(Callable<?> event) {
    InputStream first =
        new InputStream() {
          @Override
          public int read() throws IOException {
            try {
              event.call();
              return -1;
            } catch (Exception e) {
              throw new IOException(e);
            }
          }
        };
    return new SequenceInputStream(first, new ByteArrayInputStream(NOT_UTF8));
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
