package io.masstree.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** Lines of the form {@code request => reply}, to hold a server to. */
final class Conversation {
  private final List<String[]> exchanges;

  Conversation(String text) {
    exchanges =
        text.lines()
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .map(line -> line.split(" => ", 2))
            .toList();
  }

  static Conversation likeRedis() throws IOException {
    try (InputStream in = Conversation.class.getResourceAsStream("like-redis.txt")) {
      return new Conversation(new String(in.readAllBytes(), UTF_8));
    }
  }

  /** Returns what Redis says to a client that has chosen RESP3. */
  static Conversation likeRedisInResp3() {
    return new Conversation(
        """
        HGETALL h => %[]
        HSET h f 1 g 2 => :2
        HGETALL h => %["f", "1", "g", "2"]
        HMGET h f x => ["1", _]
        GET a => _
        CONFIG GET appendonly => %["appendonly", "yes"]
        INFO nothing => =txt:
        HELLO 1 => -NOPROTO unsupported protocol version
        MGET a => [_]
        """);
  }

  void holdInTurns(Wire wire) throws IOException {
    for (String[] exchange : exchanges) {
      assertThat(wire.ask(exchange[0])).as(exchange[0]).isEqualTo(exchange[1]);
    }
  }

  void holdAsOnePipeline(Wire wire) throws IOException {
    wire.send(exchanges.stream().map(exchange -> exchange[0] + "\n").collect(joining()));
    for (String[] exchange : exchanges) {
      assertThat(wire.read()).as(exchange[0]).isEqualTo(exchange[1]);
    }
  }
}
