package io.masstree.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.collections.ColumnMap;
import io.masstree.collections.Multimap;
import io.masstree.persistence.MapInfo;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.ValueCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CommandsTest extends ServerFixture {
  @ParameterizedTest
  @EnumSource
  void repliesAreThoseOfRedis(Mode mode) throws IOException {
    Wire wire = start(mode);

    Conversation.likeRedis().holdInTurns(wire);

    assertThat(wire.isClosed()).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void aPipelineGetsTheSameRepliesInTheSameOrder(Mode mode) throws IOException {
    Conversation.likeRedis().holdAsOnePipeline(start(mode));
  }

  @ParameterizedTest
  @EnumSource
  void rangeGivesEntriesOrChosenColumnsFromAKeyOn(Mode mode) throws IOException {
    new Conversation(
            """
            RANGE a 5 => []
            MSET d 4 b 2 a 1 c 3 => +OK
            RANGE b 2 => ["b", "2", "c", "3"]
            RANGE bb 9223372036854775807 => ["c", "3", "d", "4"]
            RANGE "" 1 => ["a", "1"]
            RANGE a 0 => []
            RANGE e 1 => []
            RANGE a -1 => -ERR value is out of range, must be positive
            RANGE a all => -ERR value is not an integer or out of range
            RANGE a 1 x => -WRONGTYPE RANGE takes columns only in a column map
            SELECT rows => +OK
            HSET b x 3 => :1
            HSET a y 2 x 1 => :2
            RANGE a 5 => ["a", ["x", "1", "y", "2"], "b", ["x", "3"]]
            RANGE a 5 y => ["a", ["y", "2"], "b", []]
            RANGE aa 1 => ["b", ["x", "3"]]
            """)
        .holdAsOnePipeline(start(mode));
  }

  @Test
  void theFirstWriteDecidesTheKindOfAMap() throws IOException {
    new Conversation(
            """
            SET a 1 => +OK
            HSET h f v => -WRONGTYPE Operation against a key holding the wrong kind of value: \
            the map 'default' is an ordinary map; SELECT another for hashes
            SELECT rows => +OK
            HSET h f v => :1
            SET a 1 => -WRONGTYPE Operation against a key holding the wrong kind of value: \
            the map 'rows' is a column map; SELECT another for strings
            MSET h 1 a 1 => -WRONGTYPE Operation against a key holding the wrong kind of value
            HGETALL h => ["f", "v"]
            """)
        .holdAsOnePipeline(start());
  }

  @Test
  void selectReadsAndRefusedWritesCreateNoMap() throws IOException {
    Wire wire = start();
    new Conversation(
            """
            SELECT fresh => +OK
            SET a 1 XX => nil
            DEL a => :0
            HDEL a f => :0
            HGET a f => nil
            INCRBYFLOAT a x => -ERR value is not a valid float
            SET a 1 EX 9 => -ERR SET's option 'EX' is not supported: keys never expire
            """)
        .holdInTurns(wire);

    assertThat(wire.send(Wire.request("HSET", "k".repeat(65_536), "f", "v")).read())
        .isEqualTo("-ERR the key has 65536 bytes; the limit is 65535");
    assertThat(store.maps()).isEmpty();
  }

  @Test
  void selectTakesAnyNameOfAMapAndNothingElse() throws IOException {
    Wire wire = start();
    for (String name : new String[] {"", "a\n", "\u00ff", "x".repeat(256)}) {
      assertThat(wire.send(Wire.request("SELECT", name)).read()).startsWith("-ERR the name of");
    }
    wire.send("SET a 1\nSELECT caf\u00c3\u00a9:1\nSET a 1\nSELECT 7\nSET a 1\n").read(5);

    assertThat(store.maps()).extracting(MapInfo::name).containsExactly("7", "café:1", "default");
    assertThat(wire.ask("INFO keyspace").lines())
        .containsExactly(
            "\"# Keyspace",
            "db7:keys=1,expires=0,avg_ttl=0",
            "map_caf%C3%A9%3A1:keys=1,expires=0,avg_ttl=0",
            "db0:keys=1,expires=0,avg_ttl=0",
            "\"");
  }

  @ParameterizedTest
  @EnumSource
  void forksAreWritableAndSnapshotsAreNot(Mode mode) throws IOException {
    Wire wire = start(mode);
    wire.send("SET a 1\nSELECT rows\nHSET h f 1\n").read(3);
    store.snapshot("default", "monday");
    store.snapshot("rows", "old-rows");
    store.fork("rows", "trial");

    new Conversation(
            """
            SELECT trial => +OK
            HSET h f 2 => :0
            SELECT monday => +OK
            SET a 2 => -READONLY the map 'monday' is a read-only snapshot
            DEL a => -READONLY the map 'monday' is a read-only snapshot
            GET a => "1"
            SELECT old-rows => +OK
            HDEL h f => -READONLY the map 'old-rows' is a read-only snapshot
            HGET h f => "1"
            SELECT trial => +OK
            HGET h f => "2"
            """)
        .holdAsOnePipeline(wire);
  }

  @Test
  void aReadOnlyStoreIsServedForReading(@TempDir Path directory) throws IOException {
    try (Store writer = Store.open(directory)) {
      writer.map("default").put(bytes("a"), bytes("1"));
    }
    Wire wire = start(Store.open(directory, StoreOptions.builder().readOnly(true).build()));

    assertThat(wire.ask("MGET a b")).isEqualTo("[\"1\", nil]");
    assertThat(wire.send("SET a 2\nSELECT new\nSET a 2\nHSET h f v\n").read(4))
        .filteredOn(reply -> !reply.equals("+OK"))
        .hasSize(3)
        .allMatch(reply -> reply.startsWith("-READONLY "));
  }

  @Test
  void theApplicationSharesItsMapsWithClients() throws IOException {
    Wire wire = start();
    var users =
        ColumnMap.schema(KeyCodec.utf8(), KeyCodec.utf8(), ValueCodec.utf8()).open(store, "users");
    users.put("ann", "city", "Oslo");

    assertThat(wire.send("SELECT users\nHSET ann age 30\n").read(2)).containsExactly("+OK", ":1");
    assertThat(users.row("ann")).isEqualTo(Map.of("age", "30", "city", "Oslo"));

    store.drop("users");
    assertThat(wire.ask("HGETALL ann")).isEqualTo("[]");
    assertThat(wire.ask("SET ann 1")).isEqualTo("+OK");
  }

  @Test
  void aMapOfAnotherKindIsNeitherShownNorChanged() throws IOException {
    Wire wire = start();
    var pairs = Multimap.schema(KeyCodec.utf8(), KeyCodec.utf8()).open(store, "default");
    pairs.put("a", "1");

    assertThat(wire.send("GET a\nSET a 1\nDEL a\nHSET a f v\nSCAN 0\nRANGE a 1\nDBSIZE\n").read(7))
        .containsOnly(
            "-WRONGTYPE the map 'default' is a multimap, which this server does not offer");
    assertThat(pairs.size()).isEqualTo(1);
  }

  @Test
  void anErrorQuotesAClientOnlyAsShortPrintableText() throws IOException {
    Wire wire = start();

    assertThat(wire.send(Wire.request("\u001b[2J\r\n+OK\0", "x".repeat(500), "y")).read())
        .isEqualTo(
            "-ERR unknown command '\\x1b[2J  +OK\\x00', with args beginning with: '%s'",
            "x".repeat(128));
    assertThat(wire.ask("CLIENT KILL")).startsWith("-ERR unknown subcommand 'KILL'. Try CLIENT ID");
    assertThat(wire.ask("CONFIG SET dir x")).startsWith("-ERR unknown subcommand 'SET'");
  }

  @Test
  void clientsLearnWhatIsOffered() throws IOException {
    Wire wire = start();

    assertThat(wire.ask("HELLO 2 SETNAME me")).contains("\"proto\", :2", "\"id\", :1");
    assertThat(wire.ask("CLIENT GETNAME")).isEqualTo("\"me\"");
    assertThat(connect().ask("CLIENT ID")).isEqualTo(":2");
    assertThat(wire.ask("CLIENT SETINFO LIB-NAME test")).isEqualTo("+OK");
    assertThat(wire.ask("COMMAND")).contains("[\"mset\", :-3, [+write], :1, :-1, :2, []");
    assertThat(wire.ask("COMMAND COUNT"))
        .isEqualTo(":" + wire.ask("COMMAND LIST").split(",", -1).length);
    assertThat(wire.ask("INFO"))
        .contains("tcp_port:" + port(), "connected_clients:2", "loading:0", "durability:synced");
  }

  @Test
  void helloChangesTheProtocolFromItsOwnReplyOn() throws IOException {
    Wire wire = start();
    assertThat(wire.ask("HELLO 3")).startsWith("%[").contains("\"proto\", :3");
    Conversation.likeRedisInResp3().holdAsOnePipeline(wire);

    List<String> replies = wire.send("DEL x\nRANGE h 1 f\nHELLO 2\nGET a\n").read(4);

    assertThat(replies).startsWith(":0", "[\"h\", %[\"f\", \"1\"]]").endsWith("nil");
    assertThat(replies.get(2)).startsWith("[").contains("\"proto\", :2");
  }

  @Test
  void aClosedStoreGivesErrors() throws IOException {
    Wire wire = start();
    wire.ask("SET a 1");
    store.close();

    assertThat(wire.send("GET a\nMGET a b\nSET a 2\n").read(3))
        .allMatch(reply -> reply.startsWith("-ERR ") && reply.contains("closed"));
    assertThat(wire.ask("PING")).isEqualTo("+PONG");
  }
}
