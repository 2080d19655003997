package io.masstree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The commands, flags, output formats and exit codes of release 0.1.0, on which scripts rely. They
 * may be added to, so no expectation here should ever change. With {@code -Dmasstree.jar=FILE} the
 * same expectations are put to that jar.
 */
class ReleaseContractTest {
  private static final String JAR = System.getProperty("masstree.jar");
  private static final String ENTRIES = "a\t1\nab\t2\nb\t3\n";

  @TempDir Path directory;

  @Test
  void helpAndVersion() throws Exception {
    assertThat(out("--version")).matches("masstree .+\n");
    assertThat(out("-h")).isEqualTo(out("--help")).startsWith("Usage: masstree");
    assertThat(out("get -h")).isEqualTo(out("get --help")).startsWith("Usage: masstree get");
  }

  @Test
  void putGetAndDelete() throws Exception {
    assertThat(out("put @s k é\\\t\n\r\033")).isEmpty();
    assertThat(out("get @s k")).isEqualTo("é\\\\\\t\\n\\r\\x1b\n");
    assertThat(out("get @s k --raw")).isEqualTo("é\\\t\n\r\033");
    assertThat(out("put @s 0x00FF fe --hex --map m")).isEmpty();
    assertThat(out("get @s 00ff --hex --map=m")).isEqualTo("fe\n");
    assertThat(out("scan @s --map m")).isEqualTo("\\x00\\xff\t\\xfe\n");
    assertThat(out("delete @s 00ff --hex --map m")).isEmpty();
    assertThat(out("put @s -- -k -v") + out("get @s -- -k")).isEqualTo("-v\n");
    assertThat(out("delete @s k") + out("maps @s"))
        .isEqualTo("default\t1\twritable\nm\t0\twritable\n");
  }

  @Test
  void scanAndCount() throws Exception {
    fill();
    assertThat(out("scan @s")).isEqualTo(ENTRIES);
    assertThat(out("scan @s --prefix a --reverse")).isEqualTo("ab\t2\na\t1\n");
    assertThat(out("scan @s --from ab --to b --keys-only")).isEqualTo("ab\n");
    assertThat(out("scan @s --limit 1 --hex")).isEqualTo("61\t31\n");
    assertThat(out("scan @s --prefix z")).isEmpty();
    assertThat(out("count @s")).isEqualTo("3\n");
    assertThat(out("count @s --prefix 61 --hex --map default")).isEqualTo("2\n");
    assertThat(out("count @s --from ab --to b")).isEqualTo("1\n");
    assertThat(out("put @s c \\") + out("scan @s --from c --raw")).isEqualTo("c\t\\\n");
  }

  @Test
  void stats() throws Exception {
    fill();
    assertThat(out("stats @s --map default").replaceAll("(?m)(Bytes|point)( +)\\d+$", "$1$2N"))
        .containsSubsequence(
            "map             default\n",
            "entries         3\n",
            "maps            1\n",
            "totalEntries    3\n",
            "checkpoint      N\n",
            "pageFileBytes   N\n",
            "freeBytes       N\n",
            "logBytes        N\n");
    String json = out("stats @s --json");
    assertThat(json).matches("\\{.*}\n");
    assertThat(json.replaceAll("(Bytes|point)\":\\d+", "$1\":N").split("[{},]", -1))
        .contains("\"map\":\"default\"", "\"entries\":3", "\"maps\":1", "\"totalEntries\":3")
        .contains("\"checkpoint\":N", "\"pageFileBytes\":N", "\"freeBytes\":N", "\"logBytes\":N");
  }

  @Test
  void versions() throws Exception {
    fill();
    assertThat(note("snapshot @s default old"))
        .isEqualTo("Took a snapshot of 'default' as 'old': 3 entries.\n");
    assertThat(note("fork @s old new")).isEqualTo("Forked 'old' as 'new': 3 entries.\n");
    out("delete @s a --map new");
    out("put @s b 4 --map new");
    out("put @s c 5 --map new");
    assertThat(out("diff @s old new")).isEqualTo("-\ta\t1\n~\tb\t3\t4\n+\tc\t5\n");
    assertThat(out("diff @s old new --hex")).isEqualTo("-\t61\t31\n~\t62\t33\t34\n+\t63\t35\n");
    assertThat(note("drop @s default")).isEqualTo("Dropped 'default': 3 entries.\n");
    assertThat(out("maps @s")).isEqualTo("new\t3\twritable\nold\t3\tread-only\n");
    run("put @s k v --map old").fails(2);
    run("fork @s old new").fails(2);
  }

  @Test
  void upkeep() throws Exception {
    fill();
    assertThat(out("check @s")).matches("ok: 1 map, 3 entries, \\d+ pages? in use\n");
    assertThat(note("compact @s"))
        .matches("Compacted the pages from [\\d,]+ bytes to [\\d,]+ bytes\\.\n");
    assertThat(note("backup @s @b")).isEqualTo("Copied 1 map with 3 entries to " + at("b") + ".\n");
    assertThat(note("repair @s @r"))
        .isEqualTo("Rebuilt 1 map with 3 entries in " + at("r") + "; nothing is lost.\n");
    assertThat(out("scan @b")).isEqualTo(out("scan @r")).isEqualTo(ENTRIES);
    run("backup @s @b").fails(2);
  }

  @Test
  void damage() throws Exception {
    // Random letters are stored as they are, whatever compresses pages.
    String value =
        new Random(1)
            .ints(100_000, 'A', 'z')
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString();
    load("in.tsv", "k\t" + value + "\n", "");
    Path file = flipFirstBitOf(value.substring(50_000, 50_016));

    assertThat(run("check @s").fails(3).out())
        .matches("(.*" + Pattern.quote(file.toString()) + " at offset \\d+.*\n)+");
    run("get @s k").fails(3);
    assertThat(out("repair @s @r")).isEqualTo("lost\tdefault\tk\tk\\x00\n");
    assertThat(out("repair @s @h --hex")).isEqualTo("lost\tdefault\t6b\t6b00\n");
  }

  @Test
  void dumps() throws Exception {
    out("put @s a \"1");
    out("put @s ff 00 --hex");
    assertThat(out("dump @s"))
        .isEqualTo(out("dump @s --format jsonl --map default"))
        .isEqualTo(
            """
            {"key":"a","value":"\\"1"}
            {"key_base64":"/w==","value_base64":"AA=="}
            """);
    assertThat(out("dump @s --format mdb"))
        .matches(
            """
            VERSION=3
            format=bytevalue
            type=btree
            mapsize=\\d+
            HEADER=END
             61
             2231
             ff
             00
            DATA=END
            """);
    assertThat(out("dump @s --format LDB"))
        .isEqualTo("0x61 ==> 0x2231\n0xFF ==> 0x00\nKeys in range: 2\n");
  }

  @Test
  void loadsSummary() throws Exception {
    assertThat(load("in.txt", "a\n\nb\na\n", "").err())
        .startsWith(at("in.txt") + ": read as lines\n")
        .containsPattern("\n4 rows read, 2 stored, 1 duplicate, 1 skipped, in \\d+\\.\\d s\n$");
    assertThat(note("load @s -")).startsWith("standard input: read as lines\n");
  }

  @Test
  void loadsFormats() throws Exception {
    String mdb = "VERSION=3\nformat=print\ndatabase=d\nHEADER=END\n a\n \\\\\nDATA=END\n";
    assertThat(loaded("a,1\nb,2\n", "--format lines")).isEqualTo("a,1\t\nb,2\t\n");
    assertThat(loaded("a\t1\n", "--format tsv")).isEqualTo("a\t1\n");
    assertThat(loaded("\"a,\",1\n", "--format csv")).isEqualTo("a,\t1\n");
    assertThat(loaded("{\"key\":\"a\",\"value\":1}\n[\"b\",\"2\"]\n", "--format jsonl"))
        .isEqualTo("a\t1\nb\t2\n");
    assertThat(loaded("0x61 ==> 0x31\nKeys in range: 1\n", "--format ldb")).isEqualTo("a\t1\n");
    assertThat(loaded(mdb, "--format mdb --database d --backslashes doubled"))
        .isEqualTo("a\t\\\\\n");
    assertThat(loaded(mdb, "--backslashes single")).isEqualTo("a\t\\\\\\\\\n");
  }

  @Test
  void loadsOptions() throws Exception {
    assertThat(loaded("x,y,z\n1,2,3\n", "--key z --value 1")).isEqualTo("3\t1\n");
    assertThat(loaded("7,y\n1,2\n", "--key y --value name:7")).isEqualTo("2\t1\n");
    assertThat(loaded("x\t1\na\t2\n", "--header")).isEqualTo("a\t2\n");
    assertThat(loaded("url\tn\nhttp://a/\t2\n", "--no-header")).isEqualTo("http://a/\t2\nurl\tn\n");
    assertThat(loaded("a:1\n", "--delimiter :")).isEqualTo("a\t1\n");
    assertThat(loaded("\"a\"\t1\n", "--delimiter tab --no-quotes")).isEqualTo("\"a\"\t1\n");
    assertThat(loaded("\"a\"\t1\n", "--quotes")).isEqualTo("a\t1\n");
    assertThat(loaded("é\n", "--encoding windows-1252")).isEqualTo("Ã©\t\n");
    assertThat(loaded(" a \t 1\n", "--trim")).isEqualTo("a\t1\n");
    assertThat(loaded("61\t0x31\n", "--hex --sorted")).isEqualTo("a\t1\n");
    assertThat(loaded("a\t1\na\t2\n", "--on-duplicate first")).isEqualTo("a\t1\n");
    assertThat(loaded("a\t1\na\t2\n", "--on-duplicate last")).isEqualTo("a\t2\n");
    assertThat(loaded("a\t1\na\t2\n", "--sorted")).isEqualTo("a\t2\n");
    run("load @s @in --on-duplicate error").fails(2);
    Files.writeString(at("in"), "b\na\n");
    run("load @s @in --sorted").fails(2);
  }

  @Test
  void exitCodes() throws Exception {
    fill();
    for (String notFound : List.of("get @s z", "delete @s z", "scan @s --map m", "drop @s m")) {
      assertThat(run(notFound).fails(1).out()).isEmpty();
    }
    for (String wrong :
        List.of("nope", "get @s", "scan @s --nope", "get @s z --hex", "load @s @x")) {
      assertThat(run(wrong).fails(2).out()).isEmpty();
    }
    assertThat(run("").exit()).isEqualTo(2);
    run("get @absent k").fails(3);
    try (Store writer = Store.open(at("held"))) {
      run("put @held k v").fails(3);
      assertThat(writer.maps()).isEmpty();
    }
  }

  private void fill() throws Exception {
    load("in.tsv", ENTRIES, "");
  }

  private Cli.Result load(String name, String text, String options) throws Exception {
    Files.writeString(at(name), text);
    Cli.Result result = run("load @s @" + name + " " + options).succeeds();
    assertThat(result.out()).isEmpty();
    return result;
  }

  /** Loads text into a new map, and returns what {@code scan} prints of it. */
  private String loaded(String text, String options) throws Exception {
    String map = "--map m" + (text + options).hashCode();
    load("in", text, options + " " + map);
    return out("scan @s " + map);
  }

  private Path flipFirstBitOf(String text) throws IOException {
    try (Stream<Path> files = Files.list(at("s"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        byte[] bytes = Files.readAllBytes(file);
        int found = new String(bytes, ISO_8859_1).indexOf(text);
        if (found >= 0) {
          bytes[found] ^= 1;
          return Files.write(file, bytes);
        }
      }
    }
    throw new AssertionError("no file of the store holds " + text);
  }

  private String out(String line) throws Exception {
    return new String(run(line).succeeds().bytes(), UTF_8);
  }

  /** Returns the summary of a command that prints no result. */
  private String note(String line) throws Exception {
    Cli.Result result = run(line).succeeds();
    assertThat(result.out()).isEmpty();
    return result.err();
  }

  /** Runs a command line, in which {@code @name} is a file in the test's directory. */
  private Cli.Result run(String line) throws Exception {
    List<Object> words = new ArrayList<>();
    for (String word : line.split(" ", -1)) {
      if (!word.isEmpty()) {
        words.add(word.startsWith("@") ? at(word.substring(1)) : word);
      }
    }
    return JAR == null
        ? Cli.run(words.toArray())
        : ChildProcess.jar(Path.of(JAR), words.toArray()).run();
  }

  private Path at(String name) {
    return directory.resolve(name);
  }
}
