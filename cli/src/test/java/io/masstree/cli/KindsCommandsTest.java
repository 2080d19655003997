package io.masstree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.collections.ExpiringMap;
import io.masstree.merkle.MerkleMap;
import io.masstree.persistence.Store;
import io.masstree.persistence.ValueCodec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on every kind of map but the multimap, which has a test of its own. */
class KindsCommandsTest extends KindsFixture {
  @Test
  void columnsAreSetShownAndRemovedOneByOne() {
    putColumns();

    assertThat(out("get u1")).isEqualTo("plan\tfree\nregion\teu\n");
    assertThat(out("get u1 --column region")).isEqualTo("eu\n");
    assertThat(out("scan --limit 1")).isEqualTo("u1\tplan\tfree\nu1\tregion\teu\n");
    assertThat(out("scan --column plan --reverse")).isEqualTo("u2\tplan\tteam\nu1\tplan\tfree\n");
    assertThat(out("scan --column region --keys-only")).isEqualTo("u1\n");
    assertThat(out("count") + out("maps")).isEqualTo("2\ndefault\t2\twritable\tcolumns\n");
    run("get u2 --column region").fails(1, "no column 'region'");
    run("get u3 --column region").fails(1, "no key");

    out("snapshot default old");
    out("put u1 team --column plan");
    out("delete u1 --column region");
    out("delete u2");
    run("delete u1 --column region").fails(1, "no column");
    assertThat(out("diff old default"))
        .isEqualTo("~\tu1\tplan\tfree\tteam\n-\tu1\tregion\teu\n-\tu2\tplan\tteam\n");
  }

  @Test
  void anExpiredEntryShowsNowhereAndCompactingReclaimsIt() {
    try (Store store = Store.open(store())) {
      ExpiringMap.schema(KeyCodec.utf8(), ValueCodec.utf8(), InstantSource.fixed(Instant.EPOCH))
          .open(store, "default")
          .put("gone", "1", Duration.ofDays(1));
    }
    assertThat(run("snapshot default old").succeeds().err()).contains("0 entries");
    out("put kept 2 --ttl 7d");

    run("get gone").fails(1, "no key");
    assertThat(out("get kept") + out("scan") + out("count")).isEqualTo("2\nkept\t2\n1\n");
    assertThat(out("maps")).startsWith("default\t1\twritable\texpiring\n");
    assertThat(out("diff old default")).isEqualTo("+\tkept\t2\n");
    assertThat(out("dump")).hasLineCount(1);
    assertThat(out("stats --json")).contains("\"entries\":1", "\"totalEntries\":3");
    out("compact");
    assertThat(out("stats --json")).contains("\"totalEntries\":2");
    out("delete kept");
    run("delete kept").fails(1, "no key");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--column=00ff", "--column=61", "--ttl=90d", "--ttl=never"})
  void aDumpLoadsAsTheSameKindWithAnyBytes(String option) {
    out("put ff 001b --hex " + option);
    out("put 6b 22" + "f09f988061".repeat(9000) + " --hex " + option);
    String dump = out("dump");

    feed(dump, "load - --map copy").succeeds();
    feed(dump, "load - --map copy --on-duplicate error").fails(2, "duplicate");

    assertThat(out("dump --map copy")).isEqualTo(dump);
    assertThat(out("scan --map copy")).isEqualTo(out("scan")).hasLineCount(2);
    run("dump --format mdb").fails(2, "jsonl");
    run("put k v").fails(2, "give " + option.substring(0, option.indexOf('=')));
    feed("k\tv\n", "load -").fails(2, "only from the dump");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          columns  | "text"                          | an array
          columns  | []                              | at least one column
          columns  | [{"column":"a"}]                | an array
          columns  | [{"column":"a","value":1}]      | an array
          expiring | {"value":"a","deadline":"soon"} | a deadline
          expiring | {"value_base64":"?","deadline":"never"} | a deadline
          graph    | "text"                          | unknown kind
          """)
  void aMalformedDumpIsRefusedWithItsLine(String kind, String value, String cause) {
    String line = "{\"key\":\"k\",\"value\":%s,\"masstree_kind\":\"%s\"}\n".formatted(value, kind);
    feed(line, "load -").fails(2, "line 1", cause);
    assertThat(store()).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"10", "0s", "-1s", "1y", "99999999999999999999d"})
  void aBadTimeToLiveCreatesNothing(String time) {
    run("put k v --ttl=" + time).fails(2, "--ttl", time);
    assertThat(store()).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "get k --column c",
        "scan --column c",
        "put k v --column c",
        "put k v --ttl 1s",
        "delete k --column c"
      })
  void anOrdinaryMapRefusesTheOptionsOfOtherKinds(String line) {
    out("put k old");
    run(line).fails(2, "is an ordinary map");
    assertThat(out("scan")).isEqualTo("k\told\n");
  }

  @Test
  void anExpiredEntryIsNoDuplicate() {
    String line =
        "{\"key\":\"k\",\"value\":{\"value\":\"%s\",\"deadline\":\"%s\"},"
            + "\"masstree_kind\":\"expiring\"}\n";
    feed(line.formatted("old", Instant.EPOCH), "load -").succeeds();
    feed(line.formatted("new", "never"), "load - --on-duplicate first").succeeds();
    assertThat(out("get k")).isEqualTo("new\n");
  }

  @Test
  void aMerkleMapShowsItsEntriesAndIsNeverWritten() {
    out("put k v --map plain");
    try (Store store = Store.open(store())) {
      MerkleMap.build(store, "default", store.map("plain"));
    }

    assertThat(out("get k") + out("scan") + out("count --prefix k")).isEqualTo("v\nk\tv\n1\n");
    assertThat(out("maps")).startsWith("default\t1\twritable\tmerkle\n");
    assertThat(out("dump")).isEqualTo(out("dump --map plain"));
    run("put k w").fails(2, "a Merkle map");
    run("delete k").fails(2, "a Merkle map");
    run("diff default default").fails(2, "a Merkle map");
    feed("k\tw\n", "load -").fails(2, "a Merkle map");
  }

  @Test
  void anUnknownKindIsOnlyDumpedAsStored() {
    try (Store store = Store.open(store())) {
      store.map("default", new Unknown(), ValueCodec.utf8()).put("k", "v");
    }

    assertThat(out("maps")).isEqualTo("default\t1\twritable\tother\n");
    assertThat(run("dump").succeeds().err()).contains("io.masstree:graph/1", "as stored");
    for (String line :
        List.of("get k", "scan", "count", "put k w", "delete k", "diff default default")) {
      run(line).fails(2, "io.masstree:graph/1");
    }
    feed("k\tw\n", "load -").fails(2, "io.masstree:graph/1");
  }

  @Test
  void anOrdinaryLoadAndGetNeedNoClassOfTheKinds() throws Exception {
    Path file = Files.writeString(directory.resolve("a.tsv"), "k\tv\n");
    out("put old 1");
    List<String> flags = List.of("-XX:TieredStopAtLevel=1", "-Xlog:class+load");

    for (ChildProcess command :
        List.of(
            ChildProcess.command(flags, "load", store(), file),
            ChildProcess.command(flags, "get", store(), "k"))) {
      assertThat(command.run().succeeds().lines())
          .anyMatch(line -> line.contains(MapOption.class.getName()))
          .noneMatch(line -> line.matches(".* io.masstree.(collections|merkle|cli.[kK]ind).*"));
    }
  }

  private void putColumns() {
    out("put u1 eu --column region");
    out("put u1 free --column plan");
    out("put u2 team --column plan");
  }

  private static final class Unknown implements KeyCodec<String> {
    @Override
    public String name() {
      return "io.masstree:graph/1";
    }

    @Override
    public byte[] encode(String key) {
      return KeyCodec.utf8().encode(key);
    }

    @Override
    public String decode(byte[] bytes) {
      return KeyCodec.utf8().decode(bytes);
    }
  }
}
