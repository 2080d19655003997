package io.masstree.persistence.block;

import io.masstree.persistence.Compression;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.Preamble;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntSupplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Appends blocks to new data files, for one thread. Each block starts with one reference. Whoever
 * makes one more to any block, old or new, must {@linkplain #share say so}.
 */
public final class BlockWriter implements AutoCloseable {
  /** With the longest block after it, a file still ends below 2 GiB. */
  public static final long MAX_FILE_BYTES = 1 << 30;

  private static final int BUFFER_SIZE = 256 << 10;

  /** Not for safety: the log's syncs would queue behind one large sync at the commit. */
  private static final int MAX_UNSYNCED = 8 << 20;

  /** Compression must save one part in this many, to be worth the decoding. */
  private static final int LEAST_SAVING = 16;

  private final Disk disk;
  private final Path directory;
  private final IntSupplier numbers;
  private final long fileLimit;
  private final Codec codec;

  private final NavigableMap<Integer, DataFile> files = new TreeMap<>();
  private final NavigableMap<Integer, Long> lengths = new TreeMap<>();
  private final ByteWriter shares = new ByteWriter();
  private final ByteWriter buffer = new ByteWriter();
  private final CRC32C checksum = new CRC32C();
  private Codec.@Nullable Encoder encoder;

  private @Nullable DataFile current;
  private long bufferPosition;
  private long bytesWritten;
  private long bytesSynced;

  /**
   * Makes a writer, which creates no file before its first block.
   *
   * @param numbers gives each file a number above all that the store has used
   * @param fileLimit the length from which a file takes no more blocks
   */
  public BlockWriter(
      Disk disk, Path directory, IntSupplier numbers, long fileLimit, Compression compression) {
    this.disk = disk;
    this.directory = directory;
    this.numbers = numbers;
    this.fileLimit = Math.min(fileLimit, MAX_FILE_BYTES);
    this.codec = Codec.of(compression);
  }

  public long bytesWritten() {
    return bytesWritten;
  }

  /** Writes a block. Interior nodes stay uncompressed: they are mostly filters and checksums. */
  public BlockRef write(Block.Kind kind, long checkpoint, byte[] body, int from, int length) {
    int offset = begin();
    Codec used = appendBody(kind == Block.Kind.INTERIOR ? Codec.NONE : codec, body, from, length);
    return end(kind, checkpoint, offset, used, length);
  }

  /** Writes a leaf of one piece, which an encoder of the {@link #codec} has been through. */
  BlockRef writeLeaf(long checkpoint, byte[] body, int length, byte[] encoded, int encodedLength) {
    int offset = begin();
    int start = buffer.size();
    boolean shrunk = isWorthDecoding(encodedLength, length);
    if (shrunk) {
      buffer.u32(encodedLength).bytes(encoded, 0, encodedLength);
    } else {
      buffer.bytes(body, 0, length);
    }
    checksum.update(buffer.array(), start, buffer.size() - start);
    return end(Block.Kind.LEAF, checkpoint, offset, shrunk ? codec : Codec.NONE, length);
  }

  public boolean compresses() {
    return codec != Codec.NONE;
  }

  Codec.Encoder encoder() {
    if (encoder == null) {
      encoder = codec.newEncoder();
    }
    return encoder;
  }

  Codec codec() {
    return codec;
  }

  /** Leaves room for a frame, and returns its offset in the current file. */
  private int begin() {
    makeRoom();
    int offset = (int) position();
    buffer.skip(Block.BODY_AT);
    checksum.reset();
    return offset;
  }

  /** Fills in the frame before the body that was appended since {@link #begin}. */
  private BlockRef end(Block.Kind kind, long checkpoint, int offset, Codec used, int length) {
    int number = Objects.requireNonNull(current).number();
    int stored = (int) position() - offset;
    byte[] frame = Block.packedFrame(kind, used, offset, stored, length, checkpoint);
    Block.addFrame(checksum, frame);
    ByteBuffer.wrap(frame).putInt((int) checksum.getValue());
    if (offset >= bufferPosition) {
      System.arraycopy(frame, 0, buffer.array(), (int) (offset - bufferPosition), frame.length);
    } else {
      file().write(offset, frame);
    }
    if (buffer.size() >= BUFFER_SIZE) {
      flush();
    }
    return new BlockRef(number, offset, stored, checkpoint, (int) checksum.getValue());
  }

  /** Returns the codec that the body ended up with. */
  private Codec appendBody(Codec wanted, byte[] body, int from, int length) {
    Codec used = wanted;
    for (int done = 0; done < length; done += Block.PIECE_SIZE) {
      if (done > 0) {
        flush();
      }
      int start = buffer.size();
      int piece = Math.min(Block.PIECE_SIZE, length - done);
      if (used == Codec.NONE || !appendCompressed(body, from + done, piece)) {
        if (piece == length) {
          used = Codec.NONE;
        } else if (used != Codec.NONE) {
          buffer.u32(piece);
        }
        buffer.bytes(body, from + done, piece);
      }
      checksum.update(buffer.array(), start, buffer.size() - start);
    }
    return used;
  }

  private boolean appendCompressed(byte[] body, int from, int length) {
    int start = buffer.skip(Integer.BYTES + Codec.roomFor(length));
    int compressed = encoder().encode(body, from, length, buffer.array(), start + Integer.BYTES);
    boolean shrunk = isWorthDecoding(compressed, length);
    buffer.setU32(start, compressed);
    buffer.cutTo(shrunk ? start + Integer.BYTES + compressed : start);
    return shrunk;
  }

  private static boolean isWorthDecoding(int compressed, int length) {
    return Integer.BYTES + compressed < length - length / LEAST_SAVING;
  }

  /** Notes one more reference to a block. */
  public void share(BlockRef block) {
    shares.u64(block.address());
  }

  /** Returns whether any block that this writer did not write has been shared. */
  public boolean sharesOlderBlocks() {
    for (ByteReader in = new ByteReader(shares.array(), 0); in.position() < shares.size(); ) {
      if (!lengths.containsKey((int) (in.u64() >>> Integer.SIZE))) {
        return true;
      }
    }
    return false;
  }

  /** Adds the finished files and the shares to a space map. */
  public void addTo(SpaceMap space) {
    lengths.forEach(space::addFile);
    for (ByteReader in = new ByteReader(shares.array(), 0); in.position() < shares.size(); ) {
      space.retain(in.u64());
    }
  }

  /** Makes all blocks readable. */
  public void flush() {
    if (buffer.size() > 0) {
      file().write(bufferPosition, buffer.array(), 0, buffer.size());
      bufferPosition += buffer.size();
      bytesWritten += buffer.size();
      buffer.clear();
      if (bytesWritten - bytesSynced >= MAX_UNSYNCED) {
        file().sync();
        bytesSynced = bytesWritten;
      }
    }
  }

  /** Makes all blocks durable, and the names of their files. */
  public void finish() {
    if (current != null) {
      endFile(current);
      disk.syncDirectory(directory);
    }
  }

  /** Deletes the files, which no checkpoint may list. */
  public void discard() {
    close();
    for (int number : lengths.keySet()) {
      disk.delete(pathOf(number));
    }
    lengths.clear();
  }

  @Override
  public void close() {
    for (DataFile file : files.values()) {
      file.close();
    }
    if (encoder != null) {
      encoder.close();
    }
  }

  @Nullable DataFile file(int number) {
    return files.get(number);
  }

  private DiskFile file() {
    return Objects.requireNonNull(current).file();
  }

  private long position() {
    return bufferPosition + buffer.size();
  }

  private void makeRoom() {
    if (current != null) {
      if (position() < fileLimit) {
        return;
      }
      endFile(current);
    }
    int number = numbers.getAsInt();
    DataFile created = open(number, Disk.Mode.CREATE);
    lengths.put(number, 0L); // Only now: a file that was there already is not this writer's.
    disk.copyAccess(pathOf(DataFile.PAGE_FILE), pathOf(number));
    current = created;
    bufferPosition = 0;
    buffer.bytes(Preamble.DATA.bytes(), 0, Preamble.SIZE);
  }

  /** Keeps the file for reading only, as each that is open for writing costs checks of its name. */
  private void endFile(DataFile file) {
    flush();
    file.file().sync();
    bytesSynced = bytesWritten;
    lengths.put(file.number(), bufferPosition);
    current = null;
    file.close();
    open(file.number(), Disk.Mode.READ);
  }

  private DataFile open(int number, Disk.Mode mode) {
    DiskFile opened = disk.open(pathOf(number), mode);
    try {
      DataFile file = new DataFile(number, opened);
      files.put(number, file);
      return file;
    } catch (RuntimeException | Error e) {
      opened.close();
      throw e;
    }
  }

  private Path pathOf(int number) {
    return directory.resolve(DataFile.nameOf(number));
  }
}
