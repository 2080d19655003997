package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.cli.format.source.Limits;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonDocumentTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [~"a",~"é\\n",~3~]                                      | a= é\\n= 3=
          [~"http://a.test/",~"http://b.test/"~]                  | http://a.test/= http://b.test/=
          [~"a"~]                                                 | a=
          [~[~"a",~1.50~],~[~"b",~null~]~]                        | a=1.50 b=
          [~[~"a",{"n":[1e3]}~]~]                                 | a={"n":[1e3]}
          [~{~"key":"a",~"value":[1,"é"]~},~{"key_base64":"Yg=="}~] | a=[1,"é"] b=
          [{"key":"a"}]~[{"key":"b"}]                             | a= b=
          {~"key":"a"~}~{~"key":"b"~}                             | a= b=
          """)
  void anyLayoutAndAnyNameGiveTheSameEntries(String json, String entries) {
    List<String> expected = Stream.of(entries.split(" ")).map(e -> e.replace("\\n", "\n")).toList();
    for (String gap : json.startsWith("[") ? List.of("", " ", "\n", "\r\n\t") : List.of("\n")) {
      for (String name : List.of("a.json", "a.jsonl", "a.txt", "-")) {
        // In one line of JSON Lines, two strings are a key and its value.
        if (!(name.equals("a.jsonl") && json.contains("http") && !gap.contains("\n"))) {
          byte[] file = json.replace("~", gap).getBytes(UTF_8);
          assertThat(Reading.of(name, Reading.trickle(file)).entries())
              .as("%s in %s", gap, name)
              .isEqualTo(expected);
        }
      }
    }
  }

  @Test
  void anArrayFarLongerThanAnyBufferIsReadInOneLine() {
    List<String> keys = IntStream.range(0, 50_000).mapToObj(i -> "é" + i).toList();
    String strings = keys.stream().collect(Collectors.joining("\",\"", "[\"", "\"]"));
    String objects =
        keys.stream()
            .map(key -> "{\"key\":\"%s\",\"value\":[\"%<s\"]}".formatted(key))
            .collect(Collectors.joining(",", "[", "]"));
    assertThat(Reading.of("-", strings).entries())
        .isEqualTo(keys.stream().map(key -> key + "=").toList());
    assertThat(Reading.of("-", objects).entries())
        .isEqualTo(keys.stream().map(key -> key + "=[\"" + key + "\"]").toList());
  }

  @Test
  void anEmptyArrayHasNoRows() {
    assertThat(Reading.of("-", "[ ]\n").report().rows()).isZero();
  }

  @Test
  void arraysOfArraysAreTablesAndObjectsHaveFields() {
    String table = "[[\"time\",\"original\"],[\"1\",\"http://a.test/\"]]";
    assertThat(Reading.of("a", table).entries()).containsExactly("1=http://a.test/");
    assertThat(Reading.of("a", table, "--key=original").entries())
        .containsExactly("http://a.test/=1");
    String objects = "[{\"url\":\"a\",\"n\":1}]";
    assertThat(Reading.of("a", objects, "--key=url", "--value=n").entries()).containsExactly("a=1");
    assertThat(Reading.refusal("a", objects)).contains("no field 'key'", "--key", "'url', 'n'");
  }

  @Test
  void whatMayBeRowsOrListsIsRefusedAndTheFormatDecides() {
    String pair = "[\"http://a.test/\",\"A\"]";
    assertThat(Reading.refusal("a.json", pair)).contains("--format json ", "--format jsonl");
    assertThat(Reading.of("a.json", pair, "--format=json").entries()).hasSize(2);
    assertThat(Reading.of("a.json", pair, "--format=jsonl").entries()).hasSize(1);
    assertThat(Reading.of("a.json", pair + "\n" + pair).entries()).hasSize(2);
    String batch = "[\"http://a.test/\",\"http://b.test/\",\"http://c.test/\"]\n";
    assertThat(Reading.refusal("a.json", batch + batch)).contains("several JSON arrays");
    assertThat(Reading.of("a.json", batch + batch, "--format=json").entries()).hasSize(6);
  }

  @Test
  void anArrayWithinAnObjectIsPointedOutHoweverLongItIs() {
    for (int count : new int[] {1, 100_000}) {
      assertThat(Reading.refusal("-", "{\"n\":1,\"urls\":[" + "\"a\",".repeat(count) + "\"b\"]}"))
          .contains("array in its field 'urls'", "jq");
    }
    assertThat(Reading.of("-", "{\"value\":[1],\"key\":\"a\"}").entries()).containsExactly("a=[1]");
  }

  @Test
  void aBrokenFirstLineOfJsonLinesIsOneBadRow() {
    assertThat(Reading.of("a.jsonl", "{\"key\":1,\n{\"key\":2}\n", "--on-bad-row=skip").entries())
        .containsExactly("2=");
  }

  @Test
  void aDocumentCutAtAnyByteIsRefused() {
    String json = "[{\"key\":\"a\"},\n{\"key\":1,\"value\":[true]}]";
    for (int length = 1; length < json.length(); length++) {
      assertThat(Reading.refusal("a.json", json.substring(0, length))).startsWith("a.json, line");
    }
  }

  @Test
  void aBadItemInALongLineIsNamedByItsNumber() {
    assertThat(Reading.refusal("a", "[\"a\",\"b\",null]")).contains("line 1, item 3");
    assertThat(Reading.refusal("a", "[[1,2],[null,3]]")).contains("line 1, item 2");
    assertThat(Reading.refusal("a", "[\"a\",\n\"é\",\"b\"]".getBytes(ISO_8859_1)))
        .contains("line 2", "--encoding");
  }

  @Test
  void nestingIsAllowedUpToTheStatedDepth() {
    assertThat(Reading.of("a", nested(Limits.DEPTH)).entries()).hasSize(1);
    assertThat(Reading.refusal("a", nested(Limits.DEPTH + 1))).contains("limit of 100");
    assertThat(Reading.refusal("a", "[".repeat(1 << 20))).contains("limit of 100");
  }

  private static String nested(int depth) {
    return "[[1," + "[".repeat(depth - 1) + "]".repeat(depth - 1) + "]]";
  }
}
