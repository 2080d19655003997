package io.masstree.persistence.fuzz;

import io.masstree.persistence.format.Fields;
import io.masstree.persistence.format.Reference;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes the fields of docs/format.md, new ones or those that it reads elsewhere. */
final class Output {
  private ByteBuffer out = ByteBuffer.allocate(64);

  int size() {
    return out.position();
  }

  byte[] toArray() {
    return Arrays.copyOf(out.array(), size());
  }

  Output bytes(byte[] bytes) {
    withRoom(bytes.length).put(bytes);
    return this;
  }

  Output u32(int value) {
    withRoom(Integer.BYTES).putInt(value);
    return this;
  }

  void setU32(int position, int value) {
    out.putInt(position, value);
  }

  Output varint(long value) {
    withRoom(1).put((byte) (value < 128 ? value : value | 128));
    return value < 128 ? this : varint(value >>> 7);
  }

  Output reference(Reference block) {
    varint(block.file()).varint(block.offset()).varint(block.length());
    return varint(block.number()).u32(block.checksum());
  }

  Output copy(ByteBuffer in, long length) {
    byte[] bytes = new byte[(int) length];
    in.get(bytes);
    return bytes(bytes);
  }

  /** Copies a number, and returns it. */
  long copyVarint(ByteBuffer in) {
    long value = Fields.varint(in);
    varint(value);
    return value;
  }

  Output copyVarints(ByteBuffer in, long count) {
    for (long i = 0; i < count; i++) {
      copyVarint(in);
    }
    return this;
  }

  /** Copies a length and that many bytes. */
  Output copySized(ByteBuffer in) {
    return copy(in, copyVarint(in));
  }

  private ByteBuffer withRoom(int length) {
    if (out.remaining() < length) {
      out = ByteBuffer.allocate(2 * size() + length).put(out.flip());
    }
    return out;
  }
}
