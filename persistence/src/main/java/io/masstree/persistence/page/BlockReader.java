package io.masstree.persistence.page;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.io.DiskFile;
import java.util.function.Function;

/** Reads blocks from the file, and verifies each against its reference. */
final class BlockReader {
  private final DiskFile file;

  BlockReader(DiskFile file) {
    this.file = file;
  }

  DiskFile file() {
    return file;
  }

  Node node(Subtree subtree) {
    return node(subtree.block(), Block.Kind.ofLevel(subtree.level()));
  }

  Node node(BlockRef block, Block.Kind kind) {
    byte[] bytes = read(block, kind);
    try {
      return new Node(block, bytes);
    } catch (IndexOutOfBoundsException e) {
      throw malformed(block, kind);
    }
  }

  <T> T decode(BlockRef block, Block.Kind kind, Function<ByteReader, T> decoder) {
    byte[] bytes = read(block, kind);
    try {
      return decoder.apply(new ByteReader(bytes, Block.BODY_AT));
    } catch (IndexOutOfBoundsException e) {
      throw malformed(block, kind);
    }
  }

  /** Reads straight into the result, because a value may take much of the heap. */
  byte[] value(LargeValue large) {
    BlockRef block = large.block();
    if (large.length() > LargeValue.MAX_LENGTH) {
      throw malformed(block, Block.Kind.VALUE);
    }
    byte[] frame = new byte[Block.BODY_AT];
    byte[] value = new byte[large.length()];
    byte[] padding = new byte[Block.padding(value.length)];
    long position = block.offset();
    for (byte[] part : new byte[][] {frame, value, padding}) {
      file.readFully(position, part, 0, part.length);
      position += part.length;
    }
    verify(block, Block.Kind.VALUE, frame, Block.checksum(frame, value, 0, value.length, padding));
    return value;
  }

  private byte[] read(BlockRef block, Block.Kind kind) {
    long length = Block.offsetOf(block.pages());
    if (length <= 0 || length > LargeValue.MAX_LENGTH) {
      throw malformed(block, kind);
    }
    byte[] bytes = new byte[(int) length];
    file.readFully(block.offset(), bytes, 0, bytes.length);
    verify(block, kind, bytes, Block.checksum(bytes));
    return bytes;
  }

  private void verify(BlockRef block, Block.Kind kind, byte[] frame, int checksum) {
    BlockRef claim = Block.claim(frame);
    if (claim.checksum() != checksum) {
      throw damage(block, "wrong checksum in the " + kind);
    }
    if (!claim.sameAs(block) || !kind.marks(frame)) {
      throw damage(block, "another block lies in place of the " + kind);
    }
  }

  StoreDamagedException malformed(BlockRef block, Block.Kind kind) {
    return damage(block, "malformed " + kind);
  }

  StoreDamagedException damage(BlockRef block, String description) {
    return new StoreDamagedException(file.path(), block.offset(), description);
  }
}
