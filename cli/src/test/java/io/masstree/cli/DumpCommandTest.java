package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DumpCommandTest {
  private static final int LMDB_LONGEST_KEY = 511;
  private static final HexFormat HEX = HexFormat.of();

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "mdb", "ldb"})
  void anyBytesSurviveDumpAndLoad(String format) {
    Map<String, String> entries = awkwardEntries();
    entries.put("", "");
    entries.put("ff".repeat(65_535), "00".repeat(300_000));
    entries.put("22".repeat(65_535), "0a".repeat(300_000));
    assertThat(loaded(dump(entries, format))).isEqualTo(entries);
  }

  @ParameterizedTest
  @ValueSource(strings = {"jsonl", "mdb", "ldb"})
  void anEmptyMapSurvivesDumpAndLoad(String format) {
    assertThat(loaded(dump(Map.of(), format))).isEmpty();
  }

  @Test
  void anyBytesSurviveScanAndLoadWithEscapes() {
    Map<String, String> entries = awkwardEntries();
    entries.put("", "");
    entries.put("ff".repeat(65_535), "00".repeat(300_000));
    byte[] scan = Cli.run("scan", stored(entries)).succeeds().bytes();
    assertThat(loaded(scan, "--escapes")).isEqualTo(entries);
  }

  @Test
  void aScanLoadedWithoutEscapesGetsANoteThatNamesThem() {
    for (String scan : List.of("a\tb\\nc\n", "C:\\\\d\n", "a\t\"b, c\"\n")) {
      assertThat(Cli.runWithInput(scan.getBytes(UTF_8), "load", directory, "-").succeeds().err())
          .contains("--escapes");
    }
  }

  @Test
  void csvIsATableThatLoadReadsBack() throws Exception {
    Map<String, String> entries =
        texts("id", "é, \"x\"\r\ny", "http://a.test/?a;b", "-1.5", "n", "");
    Cli.Result dump = Cli.run("dump", stored(entries), "--format=csv").succeeds();
    assertThat(dump.out()).startsWith("\uFEFFkey,value\r\n\"http://a.test/?a;b\",\"-1.5\"\r\n");
    assertThat(dump.err()).isEmpty();
    assertThat(loaded(dump.bytes())).isEqualTo(entries);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "=1+1",
        "+A1",
        "-A1",
        "@SUM(1)",
        "\t=1",
        " =1",
        "007",
        "1e5",
        "3/4",
        "1.50",
        "1234567890123456"
      })
  void csvKeepsASpreadsheetFromEvaluatingTextAndSaysSo(String text) {
    Cli.Result dump = Cli.run("dump", stored(texts(text, text)), "--format=csv").succeeds();
    assertThat(dump.out()).endsWith("\"'" + text + "\",\"'" + text + "\"\r\n");
    assertThat(dump.err()).contains("2 fields", "apostrophe", "--format jsonl");
  }

  @Test
  void csvSaysWhatASpreadsheetCannotHold() {
    Path store = stored(Map.of("61", "ff1b", "62", "78".repeat(40_000)));
    Cli.Result dump = Cli.run("dump", store, "--format=csv").succeeds();
    assertThat(dump.out()).contains("\"a\",\"\\xff\\x1b\"");
    assertThat(dump.err()).contains("1 field held bytes", "32,767", "--format jsonl");
  }

  @Test
  void jsonIsReadableWhereTheBytesAreText() {
    assertThat(new String(dump(Map.of("61c3a9", "220a", "ff", "1b"), "jsonl"), UTF_8))
        .isEqualTo(
            "{\"key\":\"aé\",\"value\":\"\\\"\\n\"}\n{\"key_base64\":\"/w==\",\"value_base64\":\"Gw==\"}\n");
  }

  @Test
  void keysThatLmdbWouldRefuseAreWarnedOf() {
    Path store = stored(Map.of("", "", "61".repeat(LMDB_LONGEST_KEY), "", "61".repeat(512), ""));
    assertThat(Cli.run("dump", store, "--format", "mdb").succeeds().err()).contains("511", ": 2");
  }

  @Test
  void aMissingStoreOrMapIsNotCreated() {
    Cli.run("dump", directory.resolve("absent")).fails(3, "absent");
    Cli.run("dump", stored(Map.of()), "--map", "other").fails(1, "other");
  }

  @Test
  @Tag("tools")
  void lmdbReadsOurDumpAndWeReadIts() throws Exception {
    Map<String, String> entries = awkwardEntries();
    for (int i = 0; i < 10_000; i++) {
      // Just over half a page each: the least that LMDB packs into its map.
      entries.put("aa" + HEX.toHexDigits(i), "76".repeat(2050));
    }
    tool(dump(entries, "mdb"), "mdb_load", "-n", "lmdb");
    assertThat(loaded(tool(new byte[0], "mdb_dump", "-n", "lmdb"))).isEqualTo(entries);
  }

  @Test
  @Tag("tools")
  void lmdbsPrintableDumpIsRead() throws Exception {
    Map<String, String> entries = Map.of("615c7a", "00ff0a", "5c5c68", "", "20", "5c3431205c");
    tool(dump(entries, "mdb"), "mdb_load", "-n", "lmdb");
    assertThat(loaded(tool(new byte[0], "mdb_dump", "-n", "-p", "lmdb"))).isEqualTo(entries);
  }

  @Test
  @Tag("tools")
  void oneOfLmdbsNamedDatabasesIsPicked() throws Exception {
    tool("a\n1\n".getBytes(UTF_8), "mdb_load", "-n", "-T", "-s", "one", "lmdb");
    tool("b\n2\n".getBytes(UTF_8), "mdb_load", "-n", "-T", "-s", "two", "lmdb");
    byte[] all = tool(new byte[0], "mdb_dump", "-n", "-a", "lmdb");
    Cli.runWithInput(all, "load", directory.resolve("mixed"), "-").fails(2, "'one', 'two'");
    assertThat(loaded(all, "--database", "two")).isEqualTo(Map.of("62", "32"));
  }

  @Test
  @Tag("tools")
  void lmdbsDupsortDumpsLoadAndDumpAgain() throws Exception {
    StringBuilder source = new StringBuilder("VERSION=3\nformat=bytevalue\ntype=btree\n");
    source.append("mapsize=67108864\ndupsort=1\nHEADER=END\n");
    for (String key : List.of("00", "0001", "01", "ff", "61".repeat(LMDB_LONGEST_KEY))) {
      awkwardEntries().keySet().forEach(value -> source.append(" " + key + "\n " + value + "\n"));
    }
    tool((source + "DATA=END\n").getBytes(UTF_8), "mdb_load", "-n", "-s", "tags", "theirs");
    byte[] theirs = tool(new byte[0], "mdb_dump", "-n", "-s", "tags", "theirs");
    Path store = directory.resolve("store");

    Cli.runWithInput(theirs, "load", store, "-").succeeds();
    Cli.Result dump = Cli.run("dump", store, "--format", "mdb").succeeds();
    tool(dump.bytes(), "mdb_load", "-n", "ours");

    String ours = new String(tool(new byte[0], "mdb_dump", "-n", "ours"), UTF_8);
    String original = new String(theirs, UTF_8);
    assertThat(dump.err()).isEmpty();
    assertThat(ours).contains("dupsort=1").endsWith(original.substring(original.indexOf("HEADER")));
    assertThat(Cli.run("count", store).out()).isEqualTo(5 * awkwardEntries().size() + "\n");
  }

  @ParameterizedTest
  @Tag("tools")
  @ValueSource(strings = {"reversedup", "reversekey", "integerkey"})
  void lmdbsCustomOrdersAreRefused(String flag) throws Exception {
    String source =
        "VERSION=3\nformat=bytevalue\ntype=btree\n"
            + flag
            + "=1\nHEADER=END\n 01000000\n 31\nDATA=END\n";
    tool(source.getBytes(UTF_8), "mdb_load", "-n", "-s", "special", "lmdb");
    byte[] dump = tool(new byte[0], "mdb_dump", "-n", "-s", "special", "lmdb");
    Cli.runWithInput(dump, "load", directory.resolve("store"), "-").fails(2, flag);
  }

  @Test
  @Tag("tools")
  void rocksDbReadsOurDumpAndWeReadIts() throws Exception {
    Map<String, String> entries = awkwardEntries();
    entries.put("", "");
    byte[] ours = dump(entries, "ldb");
    tool(ours, "ldb", "--db=rocks", "load", "--hex", "--create_if_missing");
    byte[] theirs = tool(new byte[0], "ldb", "--db=rocks", "dump", "--hex");
    assertThat(theirs).isEqualTo(ours);
    assertThat(loaded(theirs)).isEqualTo(entries);
    byte[] scan = tool(new byte[0], "ldb", "--db=rocks", "scan", "--hex");
    assertThat(loaded(scan, "--format=ldb-scan")).isEqualTo(entries);
  }

  /** Returns keys and values in hexadecimal: every byte, and what looks like syntax. */
  private static Map<String, String> awkwardEntries() {
    Map<String, String> entries = new TreeMap<>();
    for (int b = 0; b < 256; b++) {
      entries.put(HEX.toHexDigits((byte) b), HEX.toHexDigits((byte) b).repeat(b % 3));
    }
    for (String text :
        List.of("DATA=END", " ==> ", "\uFEFFa", "😀\u2028", " a ", "\r\r\n", "\\00")) {
      entries.put(HEX.formatHex(text.getBytes(UTF_8)), HEX.formatHex(text.getBytes(UTF_8)));
    }
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      byte[] key = new byte[1 + random.nextInt(LMDB_LONGEST_KEY)];
      random.nextBytes(key);
      entries.put(HEX.formatHex(key), HEX.formatHex(key, 0, key.length / 2));
    }
    return entries;
  }

  private static Map<String, String> texts(String... keysAndValues) {
    List<String> hex =
        Stream.of(keysAndValues).map(text -> HEX.formatHex(text.getBytes(UTF_8))).toList();
    Map<String, String> entries = new TreeMap<>();
    for (int i = 0; i < hex.size(); i += 2) {
      entries.put(hex.get(i), hex.get(i + 1));
    }
    return entries;
  }

  private Path stored(Map<String, String> entries) {
    Path path = directory.resolve("source");
    try (Store store = Store.open(path);
        BulkLoader loader = store.bulkLoader("default")) {
      entries.forEach((key, value) -> loader.add(HEX.parseHex(key), HEX.parseHex(value)));
      loader.commit();
    }
    return path;
  }

  private byte[] dump(Map<String, String> entries, String format) {
    return Cli.run("dump", stored(entries), "--format", format).succeeds().bytes();
  }

  private Map<String, String> loaded(byte[] dump, String... options) {
    Path path = directory.resolve("copy" + options.length);
    Cli.runWithInput(
            dump, Stream.concat(Stream.of("load", path, "-"), Stream.of(options)).toArray())
        .succeeds();
    Map<String, String> entries = new TreeMap<>();
    try (Store store = Store.open(path)) {
      for (Cursor<byte[]> cursor = store.findMap("default").orElseThrow().cursor();
          cursor.next(); ) {
        entries.put(HEX.formatHex(cursor.key()), HEX.formatHex(cursor.value()));
      }
    }
    return entries;
  }

  private byte[] tool(byte[] input, String... command) throws Exception {
    Process process =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectInput(Files.write(directory.resolve("tool-input"), input).toFile())
            .start();
    byte[] output = process.getInputStream().readAllBytes();
    String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s: %s", command[0], errors).isZero();
    return output;
  }
}
