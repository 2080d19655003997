package io.masstree.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Keys that were stored with one version of an enum, and are read with another. */
class EnumCodecTest {
  static final class First {
    enum Level {
      LOW,
      HIGH {}
    }
  }

  static final class Appended {
    enum Level {
      LOW,
      HIGH,
      EXTREME
    }
  }

  static final class Inserted {
    enum Level {
      LOW,
      MEDIUM,
      HIGH
    }
  }

  @Test
  void anEnumMayGainConstantsAtItsEnd() {
    KeyCodec<First.Level> before = KeyCodec.enums(First.Level.class);
    KeyCodec<Appended.Level> after = KeyCodec.enums(Appended.Level.class);

    assertThat(after.name()).isEqualTo(before.name());
    assertThat(after.decode(before.encode(First.Level.HIGH))).isSameAs(Appended.Level.HIGH);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> before.decode(after.encode(Appended.Level.EXTREME)));
  }

  @Test
  void aConstantThatHasMovedIsNeverTakenForAnother() {
    Masstree<String> tree = Masstree.create();
    tree.asMap(KeyCodec.enums(First.Level.class)).put(First.Level.HIGH, "high");
    var later = tree.asMap(KeyCodec.enums(Inserted.Level.class));

    assertThat(later.get(Inserted.Level.MEDIUM)).isNull();
    assertThatIllegalArgumentException()
        .isThrownBy(later::firstKey)
        .withMessageContaining("may only gain constants at its end");
  }

  @Test
  void namesSurviveAConstantInTheMiddle() {
    KeyCodec<First.Level> before = KeyCodec.enumNames(First.Level.class);
    KeyCodec<Inserted.Level> after = KeyCodec.enumNames(Inserted.Level.class);

    assertThat(after.name()).isEqualTo(before.name());
    assertThat(after.decode(before.encode(First.Level.HIGH))).isSameAs(Inserted.Level.HIGH);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> before.decode(after.encode(Inserted.Level.MEDIUM)))
        .withMessageContaining("has no constant of that name");
  }

  @Test
  void aConstantOfAnotherEnumIsOfTheWrongType() {
    for (KeyCodec<First.Level> codec :
        List.of(KeyCodec.enums(First.Level.class), KeyCodec.enumNames(First.Level.class))) {
      Map<?, ?> map = Masstree.newMap(codec, Map.of(First.Level.LOW, ""));

      assertThatThrownBy(() -> map.get(Appended.Level.LOW)).isInstanceOf(ClassCastException.class);
    }
  }
}
