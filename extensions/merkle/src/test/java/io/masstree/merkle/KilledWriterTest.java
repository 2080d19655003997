package io.masstree.merkle;

import static io.masstree.merkle.Fixtures.bytes;
import static io.masstree.merkle.Fixtures.key;
import static io.masstree.merkle.Fixtures.lines;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreOptions.Mode;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("long")
class KilledWriterTest {
  private static final byte[] COUNTER = bytes("commits");

  @ParameterizedTest
  @EnumSource(Mode.class)
  void theEntriesAndTheTrieAreOfOneCommitAndNoneThatReturnedIsLost(
      Mode mode, @TempDir Path directory) throws Exception {
    for (int round = 0; round < 2; round++) {
      int acknowledged = writeAndKill(directory, mode, 10 + 7 * round);

      try (Store store = Store.open(directory, Fixtures.options(mode))) {
        MerkleMap map = MerkleMap.open(store, "m");
        int commits = commitsOf(map);
        Map<byte[], byte[]> model = Fixtures.model();
        for (int commit = 1; commit <= commits; commit++) {
          changes(commit, model);
        }
        assertThat(commits).isGreaterThanOrEqualTo(acknowledged);
        assertThat(map.check()).isEqualTo(Reference.root(model));
        assertThat(lines(map.entries())).isEqualTo(lines(model));
      }
    }
  }

  private static int writeAndKill(Path directory, Mode mode, int commits) throws Exception {
    Process writer =
        Jvm.command(List.of("-XX:TieredStopAtLevel=1"), Writer.class, directory, mode)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader out = writer.inputReader(UTF_8)) {
      try {
        int last = 0;
        for (int i = 0; i < commits; i++) {
          last = Integer.parseInt(out.readLine());
        }
        return last;
      } finally {
        writer.destroyForcibly().waitFor();
      }
    }
  }

  private static int commitsOf(MerkleMap map) {
    byte[] counter = map.get(COUNTER);
    return counter == null ? 0 : Integer.parseInt(new String(counter, UTF_8));
  }

  /** Returns the changes of a commit, and makes them to the model. */
  private static Changes changes(int commit, Map<byte[], byte[]> model) {
    Random random = new Random(commit);
    Changes changes = new Changes().put(COUNTER, bytes("" + commit));
    model.put(COUNTER, bytes("" + commit));
    for (int i = 0; i < 100; i++) {
      byte[] put = key(random.nextInt(1000));
      byte[] removed = key(random.nextInt(1000));
      changes.put(put, Fixtures.value(commit)).remove(removed);
      model.put(put, Fixtures.value(commit));
      model.remove(removed);
    }
    return changes;
  }

  /** Commits amid frequent checkpoints, until it is killed or nobody reads its counts. */
  static final class Writer {
    private Writer() {}

    public static void main(String[] args) {
      StoreOptions options =
          StoreOptions.builder().mode(Mode.valueOf(args[1])).checkpointBytes(100_000).build();
      try (Store store = Store.open(Path.of(args[0]), options)) {
        MerkleMap map = MerkleMap.open(store, "m");
        for (int commit = commitsOf(map) + 1; !System.out.checkError(); commit++) {
          map.commit(changes(commit, Fixtures.model()));
          System.out.println(commit);
        }
      }
    }
  }
}
