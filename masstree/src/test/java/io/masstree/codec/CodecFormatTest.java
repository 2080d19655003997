package io.masstree.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.KeyCodec;
import io.masstree.Tuple;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.util.HexFormat;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class CodecFormatTest {
  /** Stores hold these names and bytes: a change here makes existing stores unreadable. */
  @Test
  void namesAndEncodingsNeverChange() throws UnknownHostException {
    assertFormat(KeyCodec.strings(), "strings", "a\0\u00e9\ud83d\ude00", "6100c3a9eda0bdedb880");
    assertFormat(KeyCodec.utf8(), "utf8", "a\0\u00e9\ud83d\ude00", "6100c3a9f09f9880");
    assertFormat(KeyCodec.longs(), "longs", -2L, "7ffffffffffffffe");
    assertFormat(KeyCodec.ints(), "ints", 258, "80000102");
    assertFormat(KeyCodec.doubles(), "doubles", -1.0, "400fffffffffffff");
    assertFormat(KeyCodec.uuids(), "uuids", new UUID(1, -1), "80000000000000017fffffffffffffff");
    assertFormat(
        KeyCodec.instants(), "instants", Instant.ofEpochSecond(1, 2), "800000000000000180000002");
    assertFormat(KeyCodec.localDates(), "localDates", LocalDate.of(1970, 1, 3), "8000000000000002");
    assertFormat(KeyCodec.bigIntegers(), "bigIntegers", BigInteger.valueOf(-258), "7dfefd");
    assertFormat(
        KeyCodec.bigIntegers(),
        "bigIntegers",
        BigInteger.ONE.shiftLeft(8 * 126),
        "ff0000007f01" + "00".repeat(126));
    assertFormat(KeyCodec.bigDecimals(), "bigDecimals", new BigDecimal("12.50"), "8181020d3300");
    assertFormat(KeyCodec.bigDecimals(2), "bigDecimals(2)", new BigDecimal("-0.01"), "7e8101f4ff");
    assertFormat(
        KeyCodec.inetAddresses(),
        "inetAddresses",
        InetAddress.getByAddress(new byte[] {127, 0, 0, 1}),
        "047f000001");
    assertFormat(KeyCodec.enums(Month.class), "enums(Month)", Month.MAY, "000400012945");
    assertFormat(KeyCodec.enumNames(Month.class), "enumNames(Month)", Month.MAY, "4d4159");
    assertFormat(KeyCodec.bytes(), "bytes", new byte[] {0, -1}, "00ff");
    assertFormat(KeyCodec.ints().reversed(), "reversed(ints)", 258, "7ffffefd");
    assertFormat(KeyCodec.utf8().reversed(), "reversed(utf8)", "a\0", "9efefeff");
    assertFormat(
        KeyCodec.tuples(KeyCodec.utf8(), KeyCodec.ints()),
        "tuples(utf8,ints)",
        Tuple.of("a\1", 1),
        "610102008000000100");
  }

  @Test
  void reversingTwiceGivesTheCodecBack() {
    assertThat(KeyCodec.strings().reversed().reversed()).isSameAs(KeyCodec.strings());
    assertThat(KeyCodec.longs().reversed().reversed()).isSameAs(KeyCodec.longs());
  }

  @Test
  void aTupleOfTheWrongShapeIsRefusedWithTheCause() {
    KeyCodec<Tuple> codec = KeyCodec.tuples(KeyCodec.strings(), KeyCodec.longs());

    assertThatThrownBy(() -> codec.encode(Tuple.of("a", 1)))
        .isInstanceOf(ClassCastException.class)
        .hasMessage("Field 1 of tuples(strings,longs) cannot be a java.lang.Integer");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> codec.encode(Tuple.of("a", 1L, 2L)))
        .withMessage("The tuple has 3 fields, but tuples(strings,longs) has 2");
    assertThatIllegalArgumentException().isThrownBy(Tuple::of);
    assertThatIllegalArgumentException().isThrownBy(KeyCodec::tuples);
    assertThatNullPointerException().isThrownBy(() -> Tuple.of("a", null));
  }

  private static <K> void assertFormat(KeyCodec<K> codec, String name, K key, String hex) {
    assertThat(codec.name()).isEqualTo(name);
    assertThat(HexFormat.of().formatHex(codec.encode(key))).isEqualTo(hex);
  }
}
