package io.masstree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands fork, snapshot, maps, diff, rename and drop. */
class VersionCommandsTest {
  @TempDir Path store;

  @BeforeEach
  void fill() {
    Cli.run("put", store, "a", "1").succeeds();
    Cli.run("put", store, "b", "2").succeeds();
  }

  @Test
  void diffShowsWhatAForkChanged() {
    assertThat(Cli.run("fork", store, "default", "draft").succeeds().out()).isEmpty();
    assertThat(Cli.run("diff", store, "default", "draft").succeeds().out()).isEmpty();

    Cli.run("delete", store, "a", "--map", "draft").succeeds();
    Cli.run("put", store, "b", "two", "--map", "draft").succeeds();
    Cli.run("put", store, "c\n", "", "--map", "draft").succeeds();

    assertThat(Cli.run("diff", store, "default", "draft").succeeds().lines())
        .containsExactly("-\ta\t1", "~\tb\t2\ttwo", "+\tc\\n\t");
    assertThat(Cli.run("diff", store, "draft", "default", "--hex").succeeds().lines())
        .startsWith("+\t61\t31");
  }

  @Test
  void aSnapshotRefusesWritesAndOutlivesItsSource() {
    Cli.run("snapshot", store, "default", "monday").succeeds();

    Cli.run("put", store, "a", "x", "--map", "monday").fails(2, "monday");
    assertThat(Cli.run("maps", store).succeeds().lines())
        .containsExactly("default\t2\twritable", "monday\t2\tread-only");

    Cli.run("drop", store, "default").succeeds();

    assertThat(Cli.run("maps", store).succeeds().lines()).containsExactly("monday\t2\tread-only");
    assertThat(Cli.run("get", store, "a", "--map", "monday").succeeds().out()).isEqualTo("1\n");
  }

  @Test
  void aRenameSwapsAMapInAndSaysWhatItReplaced() {
    Cli.run("put", store, "z", "26", "--map", "next").succeeds();

    assertThat(Cli.run("rename", store, "next", "staged").succeeds().err())
        .isEqualTo("Renamed 'next' to 'staged': 1 entry.\n");
    Cli.run("rename", store, "staged", "").fails(2, "name");
    assertThat(Cli.run("rename", store, "staged", "default").succeeds().err())
        .isEqualTo("Renamed 'staged' to 'default': 1 entry, in place of 2 entries.\n");
    assertThat(Cli.run("maps", store).succeeds().lines()).containsExactly("default\t1\twritable");
    assertThat(Cli.run("scan", store).succeeds().out()).isEqualTo("z\t26\n");
  }

  @Test
  void aMissingMapIsNotFound() {
    Cli.run("rename", store, "none", "default").fails(1, "'none'");
    Cli.run("fork", store, "none", "copy").fails(1, "'none'");
    Cli.run("snapshot", store, "none", "copy").fails(1, "'none'");
    Cli.run("diff", store, "default", "none").fails(1, "'none'");
    Cli.run("drop", store, "none").fails(1, "'none'");
  }

  @Test
  void aCopyNeverReplacesAnExistingMap() {
    Cli.run("put", store, "z", "26", "--map", "other").succeeds();

    Cli.run("fork", store, "default", "other").fails(2, "other");
    Cli.run("snapshot", store, "default", "other").fails(2, "other");

    assertThat(Cli.run("scan", store, "--map", "other").succeeds().out()).isEqualTo("z\t26\n");
  }
}
