package io.masstree.bordernode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class OutOfLineTest {
  @Test
  void stepGetsItsArgumentsInOrder() {
    assertThat(OutOfLine.call(String::concat, "first", "second")).isEqualTo("firstsecond");
  }

  @Test
  void failureOfAStepArrivesUnwrapped() {
    OutOfMemoryError failure = new OutOfMemoryError();

    assertThatThrownBy(
            () ->
                OutOfLine.run(
                    () -> {
                      throw failure;
                    }))
        .isSameAs(failure);
  }
}
