package io.masstree.codec;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;

/**
 * The byte 04 or 06, and then the address in network order. Nothing here reads a host's name, which
 * could start a lookup. Like {@link InetAddress#equals}, it ignores the name and the scope.
 */
public final class InetAddressCodec extends NamedCodec<InetAddress> {
  public static final InetAddressCodec INSTANCE = new InetAddressCodec();
  private static final long serialVersionUID = 1L;

  private static final byte VERSION_4 = 4;
  private static final byte VERSION_6 = 6;
  private static final int VERSION_4_BYTES = 4;
  private static final int NO_SCOPE = -1;

  private InetAddressCodec() {
    super("inetAddresses");
  }

  @Override
  public byte[] encode(InetAddress key) {
    byte[] address = key.getAddress();
    byte[] bytes = new byte[1 + address.length];
    bytes[0] = versionOf(address.length);
    System.arraycopy(address, 0, bytes, 1, address.length);
    return bytes;
  }

  @Override
  public InetAddress decode(byte[] bytes) {
    if (bytes.length == 0 || bytes[0] != versionOf(bytes.length - 1)) {
      throw undecodable(bytes);
    }
    byte[] address = Arrays.copyOfRange(bytes, 1, bytes.length);
    try {
      // InetAddress would turn an IPv4-mapped address into an IPv4 one, which is another key.
      return bytes[0] == VERSION_4
          ? InetAddress.getByAddress(address)
          : Inet6Address.getByAddress(null, address, NO_SCOPE);
    } catch (UnknownHostException wrongLength) {
      throw undecodable(bytes);
    }
  }

  private static byte versionOf(int addressLength) {
    return addressLength == VERSION_4_BYTES ? VERSION_4 : VERSION_6;
  }
}
