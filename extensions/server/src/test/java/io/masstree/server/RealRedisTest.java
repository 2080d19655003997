package io.masstree.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.params.ScanParams;

/** Compares with redis-server, and is used by redis-cli and redis-benchmark. */
@Tag("tools")
class RealRedisTest extends ServerFixture {
  private static final List<String> ON_STRINGS =
      List.of(
          "GET k",
          "SET k v",
          "SET k v NX",
          "SET k v XX",
          "SET k v GET",
          "MGET k k k",
          "MSET k v k v",
          "DEL k k",
          "EXISTS k k",
          "INCR k",
          "DECR k",
          "INCRBY k v",
          "DECRBY k v",
          "DBSIZE",
          "ECHO v",
          "HGET k v",
          "MSET k v k",
          "NOSUCH k v");
  private static final List<String> ON_HASHES =
      List.of(
          "HSET k v v",
          "HSET k v v v v",
          "HGET k v",
          "HMGET k v v",
          "HDEL k v v",
          "HDEL k v v v",
          "DEL k",
          "EXISTS k",
          "DBSIZE",
          "GET k",
          "MGET k k");
  private static final List<String> VALUES =
      List.of("", "0", "1", "-7", "01", "x", "a\r\nb", "\u00ff\0", "9223372036854775807");

  private final Random random = new Random(1);

  @TempDir Path directory;

  @Test
  void redisGivesTheRecordedReplies() throws Exception {
    int redis = startRedis();
    Conversation.likeRedis().holdInTurns(closing(new Wire(redis)));

    Wire newer = closing(new Wire(redis));
    newer.send("FLUSHALL\nHELLO 3\n").read(2);
    Conversation.likeRedisInResp3().holdInTurns(newer);
  }

  @ParameterizedTest
  @EnumSource
  void randomPipelinesGetTheSameReplies(Mode mode) throws Exception {
    Wire ours = start(mode);
    Wire theirs = closing(new Wire(startRedis()));
    for (int round = 0; round < 200; round++) {
      String hello = "HELLO " + random.nextInt(2, 4);
      ours.ask(hello);
      theirs.ask(hello);
      int map = random.nextInt(4);
      StringBuilder pipeline = new StringBuilder("SELECT " + map + "\r\n");
      int length = random.nextInt(50);
      for (int i = 0; i < length; i++) {
        pipeline.append(randomRequest(map < 2 ? ON_STRINGS : ON_HASHES));
      }

      assertThat(ours.send(pipeline.toString()).read(length + 1))
          .as("%s", pipeline)
          .isEqualTo(theirs.send(pipeline.toString()).read(length + 1));
    }
  }

  @Test
  void brokenRequestsGetTheSameErrors() throws Exception {
    start();
    int redis = startRedis();
    for (String broken :
        List.of(
            "*x\r\n",
            "*01\r\n",
            "*99999999999\r\n",
            "*1\r\n+a\r\n",
            "*1\r\n$-1\r\n",
            "*1\r\n$\r\n",
            "*1\r\n$999999999\r\n",
            "GET \"a\r\n",
            "GET 'a'b\r\n",
            "*0\r\n*-1\r\n\r\nQUIT\r\n")) {
      Wire ours = connect().send(broken);
      Wire theirs = closing(new Wire(redis)).send(broken);

      assertThat(ours.read()).as(broken).isEqualTo(theirs.read());
      assertThat(ours.isClosed() && theirs.isClosed()).isTrue();
    }
  }

  @Test
  void randomPatternsMatchTheSameKeys() throws Exception {
    start();
    Jedis ours = closing(new Jedis("127.0.0.1", port()));
    Jedis theirs = closing(new Jedis("127.0.0.1", startRedis()));
    String[] entries =
        IntStream.range(0, 600).mapToObj(i -> word("aabb-^]\\*[")).toArray(String[]::new);
    ours.mset(entries);
    theirs.mset(entries);

    for (int i = 0; i < 2000; i++) {
      String pattern = word("ab**?[[]]^-\\") + word("ab*]").substring(1);
      assertThat(ours.scan("0", new ScanParams().match(pattern).count(1000)).getResult())
          .as("%s", pattern)
          .isEqualTo(theirs.keys(pattern).stream().sorted().toList());
    }
  }

  @Test
  void redisCliLoadsScansAndAuthenticates() throws Exception {
    options.password("secret");
    start();
    List<String> keys = IntStream.range(1000, 1500).mapToObj(i -> "key" + i).toList();
    String sets = String.join("", keys.stream().map(key -> Wire.request("SET", key, "v")).toList());

    assertThat(tool(sets, "redis-cli", "--pipe")).contains("errors: 0, replies: 500");
    assertThat(tool("", "redis-cli", "--scan").lines()).isEqualTo(keys);
    assertThat(tool("", "redis-cli", "--scan", "--pattern", "key1?99")).hasLineCount(5);
    assertThat(tool("HSET h f v\nHGETALL h\n", "redis-cli", "-n", "1")).isEqualTo("1\nf\nv\n");
  }

  @Test
  void redisBenchmarkRunsWithoutAWarning() throws Exception {
    options.password("secret");
    start();

    assertThat(tool("", "redis-benchmark", "-q", "-n", "500", "-t", "ping,set,get,incr,mset"))
        .contains("PING_INLINE", "MSET")
        .doesNotContainIgnoringCase("error", "warn");
    assertThat(tool("", "redis-benchmark", "-q", "-n", "500", "-t", "hset", "--dbnum", "1"))
        .contains("requests per second");
  }

  private String randomRequest(List<String> forms) {
    String[] words = forms.get(random.nextInt(forms.size())).split(" ", -1);
    for (int i = 1; i < words.length; i++) {
      if (words[i].equals("k")) {
        words[i] = "key" + random.nextInt(8);
      } else if (words[i].equals("v")) {
        // Redis cuts what it quotes at a zero byte, and passes on bytes that are no text.
        words[i] = words[0].equals("NOSUCH") ? "a\nb" : VALUES.get(random.nextInt(VALUES.size()));
      }
    }
    return Wire.request(words);
  }

  private String word(String alphabet) {
    StringBuilder word = new StringBuilder();
    random
        .ints(1 + random.nextInt(4), 0, alphabet.length())
        .forEach(i -> word.append(alphabet.charAt(i)));
    return word.toString();
  }

  /** Returns what a tool of Redis prints, after checking that it has succeeded. */
  private String tool(String input, String name, String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(name, "-h", "127.0.0.1", "-p", "" + port()));
    command.addAll(name.equals("redis-cli") ? List.of("--no-auth-warning") : List.of());
    command.addAll(List.of("-a", "secret"));
    command.addAll(List.of(arguments));
    Process tool = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (OutputStream in = tool.getOutputStream()) {
      in.write(bytes(input));
    }
    String output = new String(tool.getInputStream().readAllBytes(), UTF_8);
    assertThat(tool.waitFor()).as("%s", output).isZero();
    return output;
  }

  /** Returns the port of a new Redis on 127.0.0.1. */
  private int startRedis() throws Exception {
    int port = freePort();
    Path log = directory.resolve("redis.log");
    Process redis =
        new ProcessBuilder(
                "redis-server",
                "--bind",
                "127.0.0.1",
                "--port",
                "" + port,
                "--save",
                "",
                "--appendonly",
                "yes",
                "--appendfsync",
                "always")
            .directory(directory.toFile())
            .redirectOutput(log.toFile())
            .start();
    closing(() -> redis.destroyForcibly().waitFor());
    await(() -> !redis.isAlive() || Files.readString(log).contains("Ready to accept"));
    assertThat(redis.isAlive()).as("%s", Files.readString(log)).isTrue();
    return port;
  }

  @SuppressWarnings("AddressSelection") // Tests bind only this one.
  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      return socket.getLocalPort();
    }
  }
}
