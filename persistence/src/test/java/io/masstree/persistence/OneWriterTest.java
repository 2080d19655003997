package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.OwnedDisk;
import io.masstree.persistence.io.Preamble;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A writer whose locks are dropped, or whose files are taken from under it. */
@DisabledOnOs(OS.WINDOWS)
class OneWriterTest {
  @TempDir Path parent;
  private Path home;
  private Path lock;

  @BeforeEach
  void chooseNames() {
    home = parent.resolve("store");
    lock = home.resolve("lock");
  }

  @Test
  void copyingTheFilesLetsNoSecondWriterInAndGivesACopyThatOpens() throws IOException {
    try (Store store = openWithOneKey();
        ChildProcess other = startOtherWriter()) {
      Path copy = copyFiles(home, parent.resolve("copy"));

      assertThat(other.ask("open " + home)).matches(".* locked by another writer, process \\d+");
      assertThat(other.ask("open " + copy)).isEqualTo("done");
      put(store.map("m"), "second", "");
    }
    assertThat(keys()).containsExactly("first", "second");
  }

  @Test
  void aRefusedOpenFromAnotherClassLoaderLetsNoSecondWriterIn() throws Exception {
    List<URL> classPath = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      classPath.add(Path.of(entry).toUri().toURL());
    }
    try (Store store = openWithOneKey();
        ChildProcess other = startOtherWriter();
        URLClassLoader loader = new URLClassLoader(classPath.toArray(URL[]::new), null)) {
      Class<?> sameAgain = loader.loadClass(Store.class.getName());
      assertThatThrownBy(() -> sameAgain.getMethod("open", Path.class).invoke(null, home))
          .cause()
          .hasMessageContaining("locked");

      assertThat(other.ask("open " + home)).contains("locked");
      put(store.map("m"), "second", "");
    }
  }

  @Test
  void aWriterReplacesItsDeletedLockFileAtItsNextCommit() throws IOException {
    try (Store store = openWithOneKey();
        ChildProcess other = startOtherWriter()) {
      Files.delete(lock);
      letTheLeaseEnd();
      put(store.map("m"), "second", "");
      copyFiles(home, parent.resolve("copy"));

      assertThat(other.ask("open " + home)).contains("locked");
    }
  }

  @Test
  void aCommitRestoresTheLockThatKeepsOutAWriterWhoCannotSeeTheOwner() throws IOException {
    try (Store store = openWithOneKey();
        ChildProcess other = startOtherWriter()) {
      copyFiles(home, parent.resolve("copy"));
      letTheLeaseEnd();
      put(store.map("m"), "second", "");
      byte[] signed = Files.readAllBytes(lock);
      Files.write(lock, Preamble.LOCK.bytes());

      assertThat(other.ask("open " + home)).contains("locked");
      Files.write(lock, signed);
      put(store.map("m"), "third", "");
    }
  }

  /**
   * The other writer does not see the owner, as one in another container does not. Putting the note
   * back makes it one that leaves no note either, as version 0.1.0 does.
   */
  @ParameterizedTest
  @CsvSource({
    "put, stay, false", "put, kill, false", "put, stay, true",
    "put, kill, true", "put, close, true", "load, close, true"
  })
  void aWriterThatWasOvertakenFailsAndHarmsNothing(String work, String end, boolean leavesNoNote)
      throws IOException {
    Store store = openWithOneKey();
    store.checkpoint();
    copyFiles(home, parent.resolve("copy"));
    byte[] signed = Files.readAllBytes(lock);
    Files.write(lock, Preamble.LOCK.bytes());
    try (ChildProcess other = startOtherWriter()) {
      assertThat(other.ask("open " + home)).isEqualTo("done");
      assertThat(other.ask(work + " theirs")).isEqualTo("done");
      if (end.equals("kill")) {
        other.kill();
      } else if (end.equals("close")) {
        assertThat(other.ask("close it")).isEqualTo("done");
      }
      if (leavesNoNote) {
        Files.write(lock, signed);
      }
      Map<String, String> theirs = files(home);
      letTheLeaseEnd();

      assertThatThrownBy(
              work.equals("put") ? () -> put(store.map("m"), "ours", "") : store::compact)
          .isInstanceOf(StoreFailedException.class);
      store.close();

      assertThat(files(home)).isEqualTo(theirs);
    }
    assertThat(keys()).containsExactly("first", "theirs");
  }

  @Test
  void aStoreThatItsLivingWriterHasClosedOpensElsewhere() throws IOException {
    openWithOneKey().close();

    assertThat(lock).hasBinaryContent(Preamble.LOCK.bytes());
    try (ChildProcess other = startOtherWriter()) {
      assertThat(other.ask("open " + home)).isEqualTo("done");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void soDoesOneRestoredFromACopyThatWasMadeWhileItWasOpen() throws IOException {
    Store store = openWithOneKey();
    byte[] signed = Files.readAllBytes(lock);
    store.close();
    Files.write(lock, signed);

    try (Store reader = Store.open(home, Stores.readOnly(Mode.PAGED));
        ChildProcess other = startOtherWriter()) {
      assertThat(other.ask("open " + home)).isEqualTo("done");
      assertThat(reader.maps()).hasSize(1);
    }
  }

  @Test
  void aKilledWriterLeavesNothingInTheWay() throws IOException {
    try (ChildProcess other = startOtherWriter()) {
      assertThat(other.ask("open " + home)).isEqualTo("done");
    }
    assertThat(Files.size(lock)).isGreaterThan(Preamble.SIZE);

    openWithOneKey().close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"deleted", "renamed", "replaced", "replaced by its copy"})
  void aStoreFailsOnceItsDirectoryIs(String fate) throws IOException {
    Store store = openWithOneKey();
    commitUntilTheDirectoryIsOld(store);
    Path elsewhere = parent.resolve("elsewhere");
    if (fate.equals("renamed")) {
      Files.move(home, elsewhere);
    } else {
      copyFiles(home, elsewhere);
      deleteDirectory(home);
    }
    if (fate.equals("replaced")) {
      openWithOneKey().close();
    } else if (fate.equals("replaced by its copy")) {
      Files.move(elsewhere, home);
    }
    Map<String, String> before = files(home);

    assertThatThrownBy(() -> put(store.map("m"), "second", ""))
        .isInstanceOf(StoreFailedException.class)
        .hasMessageContaining("deleted, moved or replaced");
    store.close();

    assertThat(files(home)).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({"pages, true", "pages, false", "log-, true", "log-, false"})
  void aStoreFailsOnceOneOfItsFilesIsGone(String prefix, boolean replaced) throws IOException {
    try (Store store = openWithOneKey()) {
      commitUntilTheDirectoryIsOld(store);
      String name =
          Disk.real().list(home).stream().filter(n -> n.startsWith(prefix)).toList().get(0);
      Path moved = Files.move(home.resolve(name), parent.resolve(name));
      if (replaced) {
        Files.copy(moved, home.resolve(name));
      }

      assertThatThrownBy(() -> put(store.map("m"), "second", ""))
          .isInstanceOf(StoreFailedException.class)
          .hasMessageContaining(name);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"close", "checkpoint", "compact", "fork", "load"})
  void noCallTouchesAStoreThatHasTakenTheDirectorysName(String call) throws IOException {
    Store old = openWithOneKey();
    deleteDirectory(home);
    try (Store successor = openWithOneKey()) {
      successor.checkpoint();
      Map<String, String> before = files(home);

      assertThatThrownBy(() -> OtherWriter.obey(old, call, "key"))
          .isInstanceOf(StoreFailedException.class);
      old.close();

      assertThat(files(home)).isEqualTo(before);
      put(successor.map("m"), "second", "");
    }
  }

  @InBothModes
  void aReaderWhoseProcessHasLostItsLocksKeepsItsInstant(Mode mode) throws IOException {
    int keys = 3_000;
    try (Store store = Store.open(home)) {
      Stores.fill(store.map("m"), keys, "old");
    }
    try (Store reader = Store.open(home, Stores.readOnly(mode));
        ChildProcess other = startOtherWriter()) {
      StoreMap map = reader.map("m");
      copyFiles(home, parent.resolve("copy"));
      assertThat(other.ask("open " + home)).isEqualTo("done");
      assertThat(other.ask("rewrite " + keys)).isEqualTo("done");

      assertThat(Stores.entries(map).values()).hasSize(keys).containsOnly("old");
      reader.refresh();
      assertThat(Stores.entries(map).values()).hasSize(keys).containsOnly("v4");
    }
  }

  private Store openWithOneKey() {
    Store store = Store.open(home, Stores.quiet(Mode.RESIDENT).build());
    put(store.map("m"), "first", "");
    return store;
  }

  private Set<String> keys() {
    assertThat(Store.check(home).damage()).isEmpty();
    return contents(Disk.real(), home, Mode.PAGED).get("m").keySet();
  }

  /** From then on, the writer looks at the directory and not at each file. */
  private static void commitUntilTheDirectoryIsOld(Store store) {
    for (int i = 0; i < 30; i++) {
      letTheLeaseEnd();
      put(store.map("m"), "first", "");
    }
  }

  private static void letTheLeaseEnd() {
    long start = System.nanoTime();
    Stores.await(() -> System.nanoTime() - start > OwnedDisk.LEASE_NANOS);
  }

  /** Closing each file makes POSIX drop this process's locks on it. */
  private static Path copyFiles(Path from, Path to) throws IOException {
    Files.createDirectory(to);
    for (String name : Disk.real().list(from)) {
      Files.copy(from.resolve(name), to.resolve(name), StandardCopyOption.COPY_ATTRIBUTES);
    }
    return to;
  }

  private static void deleteDirectory(Path directory) throws IOException {
    for (String name : Disk.real().list(directory)) {
      Files.delete(directory.resolve(name));
    }
    Files.delete(directory);
  }

  /** Returns a digest of each file. A writer's own note goes with it, so the lock has none. */
  private static Map<String, String> files(Path directory) throws IOException {
    Map<String, String> digests = new TreeMap<>();
    for (String name : Files.exists(directory) ? Disk.real().list(directory) : List.<String>of()) {
      byte[] bytes =
          name.equals("lock") ? new byte[0] : Files.readAllBytes(directory.resolve(name));
      digests.put(name, bytes.length + " bytes, " + Arrays.hashCode(bytes));
    }
    return digests;
  }

  private static ChildProcess startOtherWriter() throws IOException {
    return ChildProcess.start(OtherWriter.class);
  }

  /** Obeys lines of a verb and an argument, and answers "done" or why not. */
  public static final class OtherWriter {
    public static void main(String[] args) throws IOException {
      BufferedReader in =
          new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
      Store store = null;
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        String[] words = line.split(" ", 2);
        try {
          if (words[0].equals("open")) {
            store = Store.open(Path.of(words[1]));
          } else {
            obey(store, words[0], words[1]);
          }
          System.out.println("done");
        } catch (StoreException e) {
          System.out.println(e.getMessage());
        }
      }
    }

    static void obey(Store store, String verb, String argument) {
      switch (verb) {
        case "put" -> put(store.map("m"), argument, "");
        case "checkpoint" -> store.checkpoint();
        case "compact" -> store.compact();
        case "fork" -> store.fork("m", argument);
        case "close" -> store.close();
        case "load" -> {
          try (BulkLoader loader = store.bulkLoader("m")) {
            loader.add(bytes(argument), new byte[0]);
            loader.commit();
          }
        }
        default -> {
          for (int version = 0; version < 5; version++) {
            Stores.fill(store.map("m"), Integer.parseInt(argument), "v" + version);
            store.checkpoint();
          }
        }
      }
    }

    private OtherWriter() {}
  }
}
