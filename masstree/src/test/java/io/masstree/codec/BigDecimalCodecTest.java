package io.masstree.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class BigDecimalCodecTest {
  private final ConcurrentNavigableMap<BigDecimal, String> map =
      Masstree.newMap(KeyCodec.bigDecimals());

  @Test
  void numbersThatCompareAsEqualAreOneKey() {
    for (String number : List.of("2.50", "2.5", "1E+2", "100.00", "0.000", "0E+9", "-0.0100")) {
      map.put(new BigDecimal(number), number);
    }

    assertThat(map).hasToString("{-0.01=-0.0100, 0=0E+9, 2.5=2.5, 100=100.00}");
    assertThat(map.comparator()).isNull();
    assertThat(map.keySet().retainAll(Set.of(new BigDecimal("2.500")))).isTrue();
    assertThat(map.equals(Map.of(new BigDecimal("2.50"), "2.5"))).isTrue();
  }

  @Test
  @Timeout(10)
  void aHugeExponentIsNeverSpelledOut() {
    BigDecimal huge = BigDecimal.valueOf(7, Integer.MIN_VALUE);
    BigDecimal tiny = BigDecimal.valueOf(7, Integer.MAX_VALUE);
    BigDecimal beyond = BigDecimal.valueOf(70, Integer.MIN_VALUE);
    map.putAll(Map.of(huge, "", tiny, ""));

    assertThat(map.keySet()).containsExactly(tiny, huge);
    assertThat(map.floorKey(beyond)).isEqualTo(huge);
    assertThatIllegalArgumentException().isThrownBy(() -> map.put(beyond, ""));
    assertThatIllegalArgumentException().isThrownBy(() -> KeyCodec.bigDecimals(2).encode(huge));
    assertThatIllegalArgumentException().isThrownBy(() -> KeyCodec.bigDecimals(Integer.MIN_VALUE));
  }

  @Test
  void aFixedScaleComesBackAndNeverRounds() {
    NavigableSet<BigDecimal> prices = Masstree.newSet(KeyCodec.bigDecimals(2));
    Stream.of("0", "2.5", "100.000").map(BigDecimal::new).forEach(prices::add);
    BigDecimal between = new BigDecimal("2.505");

    assertThat(prices).hasToString("[0.00, 2.50, 100.00]");
    assertThat(prices.contains(between)).isFalse();
    assertThat(prices.floor(between)).hasToString("2.50");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> prices.add(between))
        .withMessage("bigDecimals(2) cannot hold 2.505 exactly");
  }
}
