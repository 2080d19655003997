package io.masstree.persistence;

import static io.masstree.persistence.release.ReleaseUser.digest;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.release.ReleaseUser;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Processes of version 0.1.0, from the built clone that {@code -Drelease.directory} names. */
@Tag("release")
@EnabledIfSystemProperty(named = "release.directory", matches = ".+")
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ReleaseTest {
  private static final String REFUSAL = "pages has format version 2";

  /** What the release depends on, where building it has put it in Maven's local repository. */
  private static final String JCTOOLS = "org/jctools/jctools-core/4.0.7/jctools-core-4.0.7.jar";

  @TempDir Path directory;

  @Test
  void theReleaseRefusesFormat2ByNameAndChangesNothing() throws IOException {
    for (Specimen store : List.of(Specimen.OF_FORMAT_2, Specimen.MIGRATED)) {
      Path home = Files.createTempDirectory(directory, "case").resolve("store");
      Map<String, byte[]> files = store.files();
      StoreFiles.write(files, Disk.real(), home);

      try (ChildProcess release = startRelease(home)) {
        for (String command : List.of("write", "read", "check", "repair")) {
          assertThat(release.ask(command)).as(command).contains("StoreException", REFUSAL);
          assertThat(StoreFiles.of(home)).containsExactlyEntriesOf(files);
        }
      }
    }
  }

  @Test
  void theStoreOfAKilledReleaseMigratesBesideAReaderOfTheRelease() throws IOException {
    Path home = directory.resolve("store");
    String written;
    try (ChildProcess writer = startRelease(home)) {
      writer.ask("write");
      written = writer.ask("fill");
    }
    try (Store reader = Store.open(home, Stores.readOnly(Mode.PAGED))) {
      assertThat(reader.layout().format()).isEqualTo(1);
      assertThat(reader.stats().logBytes()).isPositive();
      assertThat(digest(reader)).isEqualTo(written);
    }
    long oldPages = Files.size(home.resolve("pages"));

    try (ChildProcess reader = startRelease(home)) {
      assertThat(reader.ask("read")).isEqualTo(written);
      try (Store store = Store.open(home, Stores.quiet(Mode.PAGED).build())) {
        assertThat(digest(store)).isEqualTo(written);
        Stores.fill(store.map("m"), 1_000, "new");
        store.drop("frozen");
        String changed = digest(store);
        store.compact();

        assertThat(Files.size(home.resolve("pages"))).isGreaterThan(oldPages);
        assertThat(reader.ask("refresh")).contains(REFUSAL);
        assertThat(reader.ask("digest")).isEqualTo(written);

        reader.kill();
        Stores.await(
            () -> {
              System.gc(); // The cursors of a digest hold the old pages until they are collected.
              return home.resolve("pages").toFile().length() < oldPages / 100;
            });
        assertThat(digest(store)).isEqualTo(changed);
      }
    }
    assertThat(Store.check(home).damage()).isEmpty();
  }

  /** The release's modules hide today's classes, which are on the class path. */
  private static ChildProcess startRelease(Path store) throws IOException {
    Path clone = Path.of(System.getProperty("release.directory"));
    List<String> jars = new ArrayList<>();
    for (String module : List.of("bordernode", "cursor", "masstree", "persistence")) {
      String artifact = module.equals("masstree") ? module : "masstree-" + module;
      jars.add(clone.resolve(module).resolve("target").resolve(artifact + "-0.1.0.jar").toString());
    }
    jars.add(Path.of(System.getProperty("localRepository"), JCTOOLS).toString());
    return ChildProcess.start(
        List.of("-p", String.join(File.pathSeparator, jars), "--add-modules=ALL-MODULE-PATH"),
        ReleaseUser.class,
        store);
  }
}
