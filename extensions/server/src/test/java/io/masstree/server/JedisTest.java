package io.masstree.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreOptions.Mode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.RedisClient;
import redis.clients.jedis.Response;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.params.ScanParams;
import redis.clients.jedis.params.SetParams;
import redis.clients.jedis.resps.ScanResult;

class JedisTest extends ServerFixture {
  @Test
  void aPooledClientConnectsWithAPasswordANameAndADatabase() throws IOException {
    options.password("sésame");
    start();
    var config = DefaultJedisClientConfig.builder().password("sésame").clientName("me").database(3);
    RedisClient client =
        closing(
            RedisClient.builder()
                .hostAndPort("127.0.0.1", port())
                .clientConfig(config.build())
                .build());

    assertThat(client.hset("ann", Map.of("city", "Oslo", "age", "30"))).isEqualTo(2);
    assertThat(client.hgetAll("ann")).isEqualTo(Map.of("city", "Oslo", "age", "30"));
    assertThat(store.findMap("3")).isPresent();
    assertThatThrownBy(() -> client.lpush("list", "a"))
        .isInstanceOf(JedisDataException.class)
        .hasMessageContaining("unknown command 'LPUSH'");
  }

  @ParameterizedTest
  @EnumSource
  void anyBytesComeBack(Mode mode) throws IOException {
    Jedis jedis = jedis(mode);
    byte[] key = new byte[65_535];
    byte[] value = new byte[3 << 20];
    new Random(1).nextBytes(key);
    new Random(2).nextBytes(value);

    assertThat(jedis.set(key, value, SetParams.setParams().nx())).isEqualTo("OK");
    assertThat(jedis.get(key)).isEqualTo(value);
    assertThat(store.map("default").get(key)).isEqualTo(value);
  }

  @ParameterizedTest
  @EnumSource
  void aLongPipelineOfWritesAndReadsSharesFewSyncs(Mode mode) throws IOException {
    List<Response<String>> reads = new ArrayList<>();
    try (Pipeline pipeline = jedis(mode).pipelined()) {
      for (int i = 0; i < 20_000; i++) {
        pipeline.incr("n");
        reads.add(pipeline.get("n"));
      }
    }

    assertThat(reads.stream().map(Response::get).toList())
        .isEqualTo(IntStream.rangeClosed(1, 20_000).mapToObj(Integer::toString).toList());
    assertThat(store.metrics().commits()).isLessThan(200);
  }

  @ParameterizedTest
  @EnumSource
  void aScanGoesInKeyOrderOverAnyConnectionWhileKeysChange(Mode mode) throws IOException {
    List<Jedis> pool = List.of(jedis(mode), closing(new Jedis("127.0.0.1", port())));
    List<String> keys = IntStream.range(100, 200).mapToObj(i -> "b/" + i).toList();
    keys.forEach(key -> pool.get(0).mset("a" + key, "", key, "", "c" + key, ""));

    List<String> found = new ArrayList<>();
    String cursor = "0";
    int calls = 0;
    do {
      ScanResult<String> page = pool.get(calls++ % 2).scan(cursor, new ScanParams().match("b/*"));
      found.addAll(page.getResult());
      pool.get(0).del(page.getResult().toArray(String[]::new));
      cursor = page.getCursor();
    } while (Long.parseLong(cursor) > 0);

    assertThat(found).isEqualTo(keys);
    assertThat(calls).as("calls, of which none goes to other prefixes").isEqualTo(10);
    assertThatThrownBy(() -> pool.get(0).scan("18446744073709551615"))
        .hasMessageContaining("invalid cursor: it is unknown or has expired");
  }

  @Test
  void aScanOfCostlyKeysEndsEarlyAndGoesOn() throws IOException {
    Jedis jedis = jedis(Mode.RESIDENT);
    jedis.mset("a".repeat(60_000), "", "b".repeat(60_000), "");
    ScanParams costly = new ScanParams().match("*b".repeat(500)).count(1000);

    ScanResult<String> first = jedis.scan("0", costly);

    assertThat(first.getResult()).isEmpty();
    assertThat(jedis.scan(first.getCursor(), costly).getResult()).hasSize(1);
  }

  private Jedis jedis(Mode mode) throws IOException {
    start(mode);
    return closing(new Jedis("127.0.0.1", port(), 60_000));
  }
}
