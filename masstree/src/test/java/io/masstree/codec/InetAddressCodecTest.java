package io.masstree.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableSet;
import org.junit.jupiter.api.Test;

/** Every address here is made from its bytes, and none is ever asked for its name. */
class InetAddressCodecTest {
  private static final byte[] LOOPBACK = {127, 0, 0, 1};

  private final NavigableSet<InetAddress> set = Masstree.newSet(KeyCodec.inetAddresses());

  @Test
  void theNameAndTheScopeAreNoPartOfTheKey() throws UnknownHostException {
    byte[] linkLocal = HexFormat.of().parseHex("fe80" + "00".repeat(13) + "01");
    set.add(InetAddress.getByAddress("named", LOOPBACK));
    set.add(Inet6Address.getByAddress("named", linkLocal, 3));

    assertThat(set.add(InetAddress.getByAddress(LOOPBACK))).isFalse();
    assertThat(set).hasToString("[/127.0.0.1, /fe80:0:0:0:0:0:0:1]");
  }

  @Test
  void aMappedAddressStaysAnotherKeyThanItsVersion4() throws UnknownHostException {
    byte[] bytes = HexFormat.of().parseHex("00".repeat(10) + "ffff7f000001");
    InetAddress mapped = Inet6Address.getByAddress(null, bytes, -1);
    InetAddress plain = InetAddress.getByAddress(LOOPBACK);
    set.addAll(List.of(mapped, plain));

    assertThat(set).containsExactly(plain, mapped);
  }
}
