package io.masstree.merkle;

import static io.masstree.merkle.Fixtures.bytes;
import static io.masstree.merkle.Reference.concat;
import static io.masstree.merkle.Reference.sha256;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the code to docs/merkle.md: its examples, and the bytes of a proof and of a stored map. */
class ManualTest {
  private static final String PROGRAM =
      """
      import io.masstree.KeyCodec;
      import io.masstree.merkle.*;
      import io.masstree.persistence.Store;
      import java.util.List;

      class Manual {
        static byte[] bytes(String text) { return text.getBytes(); }

        public static void main(String[] args) { %s }
      }
      """;

  // The paths of the keys a, b and c start with the bits 1100, 0011 and 0010.
  private static final Changes THREE =
      new Changes()
          .put(bytes("a"), bytes("a"))
          .put(bytes("b"), bytes("b"))
          .put(bytes("c"), bytes("c"));

  @Test
  void theExamplesPrintWhatTheirCommentsSay(@TempDir Path directory) throws Exception {
    String manual = Files.readString(Path.of("../../docs/merkle.md"));
    String examples =
        groups("(?s)```java\\R(.*?)```", manual)
            .map(code -> "try (Store store = Store.inMemory()) {\n" + code + "}\n")
            .collect(joining());
    Path source = Files.writeString(directory.resolve("Manual.java"), PROGRAM.formatted(examples));

    String printed = Jvm.output(Jvm.command(List.of("-XX:TieredStopAtLevel=1"), source.toString()));

    assertThat(printed.lines()).isNotEmpty().isEqualTo(groups("// prints (.*)", manual).toList());
  }

  private static Stream<String> groups(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
  }

  @Test
  void proofsAndRecordsHaveTheBytesThatAreDescribed() {
    String depth3 = branchHash(leafHash("c"), leafHash("b"));
    String depth2 = branchHash("00".repeat(32), depth3);
    String depth1 = branchHash(depth2, "00".repeat(32));
    String header = "894d500107" + hex(bytes("sha-256"));
    try (Store store = Store.inMemory()) {
      MerkleMap map = MerkleMap.open(store, "m");
      map.commit(THREE);

      assertThat(hex(map.prove(bytes("a")).encode()))
          .isEqualTo(header + "0302" + depth1 + leaf("a"));
      assertThat(hex(map.prove(bytes("b")).encode()))
          .isEqualTo(header + "030303000302" + leafHash("c") + leaf("b") + "0002" + leafHash("a"));
      assertThat(Fixtures.lines(store.findMap("m").orElseThrow()))
          .containsExactly(
              "ff4d5400 " + hex(bytes("io.masstree:merkle/1:sha-256")),
              "ff4d540161 61",
              "ff4d540162 62",
              "ff4d540163 63",
              "ff4d540230 " + leaf("c") + leaf("b"),
              "ff4d540280 03" + depth1 + "03" + depth2 + "0002" + depth3 + "00" + leaf("a"),
              "ff4d5403 %016x%016x%016x02%s".formatted(1, 3, 2, branchHash(depth1, leafHash("a"))));
    }
  }

  private static String leaf(String text) {
    return "01" + hex(sha256(bytes(text))).repeat(2);
  }

  private static String leafHash(String text) {
    byte[] hash = sha256(concat(sha256(bytes(text)), sha256(bytes(text))));
    hash[0] |= (byte) 0x80;
    return hex(hash);
  }

  private static String branchHash(String left, String right) {
    byte[] hash = sha256(HexFormat.of().parseHex(left + right));
    hash[0] &= 0x7F;
    return hex(hash);
  }

  private static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }
}
