package io.masstree.persistence.block;

import static io.masstree.persistence.block.ByteReader.require;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.io.DiskFile;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads blocks from a set of files, and verifies each against its reference. */
public final class BlockReader {
  /** A longer block is first compared with the length of its file, lest it only fill the heap. */
  private static final int ALLOCATED_ON_TRUST = 64 << 10;

  private final Path directory;
  private final IntFunction<@Nullable DataFile> files;

  /** Makes a reader that finds files by number. One that is not there counts as damage. */
  public BlockReader(Path directory, IntFunction<@Nullable DataFile> files) {
    this.directory = directory;
    this.files = files;
  }

  /** Returns a reader that also finds the files of {@code writer}. */
  public BlockReader including(BlockWriter writer) {
    return new BlockReader(
        directory,
        number -> {
          DataFile own = writer.file(number);
          return own != null ? own : files.apply(number);
        });
  }

  public DataFile file(int number) {
    DataFile file = files.apply(number);
    if (file == null) {
      throw new StoreDamagedException(pathOf(number), 0, "the file is missing");
    }
    return file;
  }

  public Path pathOf(int file) {
    return directory.resolve(DataFile.nameOf(file));
  }

  /** Reads a block, and has {@code decoder} parse its body. */
  public <T> T decode(BlockRef block, Block.Kind kind, Function<ByteReader, T> decoder) {
    byte[] bytes = read(block, kind);
    try {
      return decoder.apply(new ByteReader(bytes, Block.BODY_AT));
    } catch (IndexOutOfBoundsException e) {
      throw malformed(block, kind);
    }
  }

  /** Returns an array that holds a block's body, uncompressed, from {@link Block#BODY_AT} on. */
  public byte[] read(BlockRef block, Block.Kind kind) {
    DiskFile file = fileOf(block);
    int length = block.length();
    boolean isSpare = length <= SpareBuffers.BYTES;
    byte[] stored = isSpare ? SpareBuffers.take() : new byte[length];
    file.readFully(block.offset(), stored, 0, length);
    CRC32C checksum = startChecksum(block, stored);
    checksum.update(stored, Block.BODY_AT, length - Block.BODY_AT);
    verify(block, kind, stored, checksum);
    byte[] bytes;
    try {
      bytes = isCompressed(block, stored) ? expand(stored, length) : stored;
    } catch (IndexOutOfBoundsException e) {
      throw malformed(block, kind);
    }
    if (isSpare) {
      bytes = bytes == stored ? Arrays.copyOf(stored, length) : bytes;
      SpareBuffers.giveBack(stored);
    }
    return bytes;
  }

  private static byte[] expand(byte[] stored, int end) {
    Codec codec = Codec.withCode(Block.codecOf(stored));
    int length = Block.bodyLengthOf(stored);
    require(length > 0 && length <= Block.MAX_BODY && length / Codec.MAX_EXPANSION < end);
    byte[] bytes = new byte[Block.BODY_AT + length];
    ByteReader in = new ByteReader(stored, Block.BODY_AT);
    for (int at = Block.BODY_AT; at < bytes.length; at += Block.PIECE_SIZE) {
      int pieceLength = in.u32();
      require(pieceLength <= end - in.position());
      int expanded = Math.min(Block.PIECE_SIZE, bytes.length - at);
      codec.decode(stored, in.position(), pieceLength, bytes, at, expanded);
      in.moveTo(in.position() + pieceLength);
    }
    require(in.position() == end);
    return bytes;
  }

  /** Reads straight into the result, because a value may take much of the heap. */
  public byte[] value(LargeValue large) {
    BlockRef block = large.block();
    if (large.length() / Codec.MAX_EXPANSION >= block.length()) {
      throw malformed(block, Block.Kind.VALUE);
    }
    Body body = new Body(block);
    byte[] value = new byte[large.length()];
    boolean wellFormed = true;
    try {
      body.readInto(value);
    } catch (IndexOutOfBoundsException e) {
      wellFormed = false;
    }
    verify(block, Block.Kind.VALUE, body.frame, body.finish());
    if (!wellFormed) {
      throw malformed(block, Block.Kind.VALUE);
    }
    return value;
  }

  /** Returns a way to read a value later, even if its file has left the store by then. */
  public Supplier<byte[]> deferred(LargeValue large) {
    Object loan = file(large.block().file()).lend();
    return () -> {
      try {
        return value(large);
      } finally {
        Reference.reachabilityFence(loan);
      }
    };
  }

  /** Returns whether a block has the checksum that it claims, without holding all of it. */
  public boolean isIntact(BlockRef block) {
    Body body = new Body(block);
    return endChecksum(block, body.frame, body.finish()) == block.checksum();
  }

  private DiskFile fileOf(BlockRef block) {
    DiskFile file = file(block.file()).file();
    if (block.length() > ALLOCATED_ON_TRUST && block.end() > file.size()) {
      throw damage(block, "the file ends too early");
    }
    return file;
  }

  private static boolean isCompressed(BlockRef block, byte[] frame) {
    return block.file() != DataFile.PAGE_FILE && Block.codecOf(frame) != Codec.NONE.code;
  }

  private static CRC32C startChecksum(BlockRef block, byte[] frame) {
    CRC32C checksum = new CRC32C();
    if (block.file() == DataFile.PAGE_FILE) {
      Block.addFrame(checksum, frame);
    }
    return checksum;
  }

  private static int endChecksum(BlockRef block, byte[] frame, CRC32C checksum) {
    if (block.file() != DataFile.PAGE_FILE) {
      Block.addFrame(checksum, frame);
    }
    return (int) checksum.getValue();
  }

  private void verify(BlockRef block, Block.Kind kind, byte[] frame, CRC32C checksum) {
    BlockRef claim = Block.claim(block.file(), frame, 0);
    if (claim.checksum() != endChecksum(block, frame, checksum)) {
      throw damage(block, "wrong checksum in the " + kind);
    }
    if (!claim.sameAs(block) || !kind.marks(frame)) {
      throw damage(block, "another block lies in place of the " + kind);
    }
  }

  public StoreDamagedException malformed(BlockRef block, Block.Kind kind) {
    return damage(block, "malformed " + kind);
  }

  public StoreDamagedException damage(BlockRef block, String description) {
    return new StoreDamagedException(pathOf(block.file()), block.offset(), description);
  }

  /** The body of a block that is read in parts. None can be trusted before the last is read. */
  private final class Body {
    final byte[] frame = new byte[Block.BODY_AT];
    private final BlockRef block;
    private final DiskFile file;
    private final CRC32C checksum;
    private long position;

    Body(BlockRef block) {
      this.block = block;
      this.file = fileOf(block);
      file.readFully(block.offset(), frame, 0, frame.length);
      this.checksum = startChecksum(block, frame);
      this.position = block.offset() + frame.length;
    }

    void readInto(byte[] value) {
      if (!isCompressed(block, frame)) {
        take(value, value.length);
        require(
            block.end() - position < (block.file() == DataFile.PAGE_FILE ? Block.PAGE_SIZE : 1));
        return;
      }
      Codec codec = Codec.withCode(Block.codecOf(frame));
      byte[] piece = new byte[Math.max(Integer.BYTES, Math.min(Block.PIECE_SIZE, block.length()))];
      for (int at = 0; at < value.length; at += Block.PIECE_SIZE) {
        take(piece, Integer.BYTES);
        int length = new ByteReader(piece, 0).u32();
        take(piece, length);
        codec.decode(piece, 0, length, value, at, Math.min(Block.PIECE_SIZE, value.length - at));
      }
      require(position == block.end());
    }

    /** Reads what is left, and returns the checksum so far. */
    CRC32C finish() {
      byte[] rest = new byte[(int) Math.min(block.end() - position, ALLOCATED_ON_TRUST)];
      while (position < block.end()) {
        take(rest, (int) Math.min(block.end() - position, rest.length));
      }
      return checksum;
    }

    private void take(byte[] into, int length) {
      require(length >= 0 && length <= into.length && length <= block.end() - position);
      file.readFully(position, into, 0, length);
      checksum.update(into, 0, length);
      position += length;
    }
  }
}
