package io.masstree.persistence.fuzz;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;

/** A part of a file's bytes, which edits change in place. It knows no format. */
public final class Region {
  /** Numbers at the limits of their types, as varints and in fixed widths. */
  private static final List<String> EXTREMES =
      List.of(
          "ffff03",
          "ffffff7f",
          "ffffffff07",
          "ffffffff0f",
          "ffffffffffffffff7f",
          "ffffffffffffffffff01",
          "7fffffff",
          "7fffffffffffffff",
          "8000000000000000",
          "ffffffffffffffff",
          "0000000000000000");

  /** Where the fields that describe the rest are likely to be. */
  private static final int HEAD = 128;

  final byte[] file;
  final int from;
  final int to;

  /** How many more bytes the splices have put in than taken out. */
  int growth;

  Region(byte[] file, int from, int to) {
    this.file = file;
    this.from = from;
    this.to = to;
  }

  /** Returns the offset of the first {@code bytes} in this region, or -1. */
  public int indexOf(byte[] bytes) {
    for (int at = from; at + bytes.length <= to; at++) {
      if (Arrays.equals(file, at, at + bytes.length, bytes, 0, bytes.length)) {
        return at - from;
      }
    }
    return -1;
  }

  /** Returns a copy of up to {@code length} bytes. */
  public byte[] read(int offset, int length) {
    return Arrays.copyOfRange(file, from + offset, Math.min(to, from + offset + length));
  }

  /** Puts {@code bytes} in place of {@code replaced} others. The rest moves, and the end is cut. */
  public void splice(int offset, int replaced, byte[] bytes) {
    byte[] rest = read(Math.min(to - from, offset + replaced), to - from);
    growth += bytes.length - replaced;
    Arrays.fill(file, from + offset, to, (byte) 0);
    write(offset, bytes);
    write(Math.min(to - from, offset + bytes.length), rest);
  }

  /** Makes one edit. It may copy bytes from {@code donor}, such as a reference or a key. */
  void edit(Choices choices, Region donor) {
    int offset = anyOffset(choices);
    int length = 1 + choices.below(16);
    switch (choices.below(7)) {
      case 0 -> file[from + offset] += (byte) (length <= 8 ? length : 8 - length);
      case 1 -> write(offset, choices.bytes(1));
      case 2 -> write(offset, choices.bytes(length));
      case 3 -> write(offset, donor.read(donor.anyOffset(choices), length));
      case 4 -> write(offset, anyExtreme(choices));
      case 5 -> splice(offset, 1, anyExtreme(choices));
      default -> splice(offset, length - 1, choices.bytes(choices.below(16)));
    }
  }

  int checksum() {
    CRC32C crc = new CRC32C();
    crc.update(file, from, to - from);
    return (int) crc.getValue();
  }

  private void write(int offset, byte[] bytes) {
    System.arraycopy(bytes, 0, file, from + offset, Math.min(bytes.length, to - from - offset));
  }

  /** Passes over the zeros at the end, where nothing is read. */
  private int anyOffset(Choices choices) {
    int end = to - Integer.BYTES;
    while (end > from && file[end - 1] == 0) {
      end--;
    }
    int used = Math.min(to, Math.max(from, end) + Long.BYTES) - from;
    int offset = choices.below(1 << 16);
    return offset / 2 % Math.min(used, offset % 2 == 0 ? HEAD : used);
  }

  private static byte[] anyExtreme(Choices choices) {
    return HexFormat.of().parseHex(EXTREMES.get(choices.below(EXTREMES.size())));
  }
}
