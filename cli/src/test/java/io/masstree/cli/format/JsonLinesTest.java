package io.masstree.cli.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.cli.format.source.Limits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonLinesTest {
  @Test
  void numbersAndNestedValuesKeepTheirText() {
    String text = "{\"key\":1.50,\"value\":{\"é\": [1e3, null]}}\n {\"key\":true,\"value\":[]}\n";
    assertThat(Reading.of("a", text).entries())
        .containsExactly("1.50={\"é\": [1e3, null]}", "true=[]");
  }

  @Test
  void fieldsArePickedByNameOrNumberAndArraysAreRows() {
    String text = "{\"x\":{\"url\":0},\"URL\":\"a\",\"n\":1}\n";
    assertThat(Reading.of("a", text, "--key=url", "--value=3").entries()).containsExactly("a=1");
    assertThat(Reading.of("a", "[\"a\",\"b\"]\n").entries()).containsExactly("a=b");
  }

  @Test
  void aMissingFieldListsThoseFound() {
    assertThat(Reading.refusal("a", "{\"id\":1,\"url\":2}"))
        .contains("no field 'key'", "'id', 'url'");
    assertThat(Reading.refusal("a", "{\"key\":1}", "--value=v")).contains("no field 'v'", "'key'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"key\":null}|null",
        "{\"key\":[1]}|an array",
        "{\"key\":\"a\",\"key\":\"b\"}|several fields",
        "{\"key\":\"\\ud800\"}|surrogate",
        "{\"key\":\"a\"|does not end",
        "{\"key\":\"a\",|JSON",
        "{\"key\":\"a\"} {\"key\":\"b\"}|more than one",
        "{key:1}|not valid JSON",
        "[{\"key\":1}]|an object or an array",
        "{\"key_base64\":\"*\"}|Base64",
        "7|not a JSON object"
      })
  void aBadRowIsRefusedWithItsLine(String row, String cause) {
    assertThat(Reading.refusal("a", "{\"key\":1}\n" + row + "\n")).contains("a, line 2", cause);
  }

  @Test
  void nestingIsAllowedUpToTheStatedDepth() {
    assertThat(Reading.of("a", nested(Limits.DEPTH)).entries()).hasSize(1);
    assertThat(Reading.refusal("a", nested(Limits.DEPTH + 1))).contains("line 1", "limit of 100");
  }

  private static String nested(int depth) {
    return "{\"key\":1,\"value\":" + "[".repeat(depth - 1) + "]".repeat(depth - 1) + "}";
  }
}
