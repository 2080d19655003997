package io.masstree.persistence.block;

import io.masstree.persistence.io.DiskFile;

/** Frames the blocks of one checkpoint and writes them, neighbours in one call. */
public final class BlockWriter {
  private static final int BUFFER_SIZE = 256 << 10;

  /** Not for safety: the log's syncs would queue behind one large sync at the commit. */
  private static final int MAX_UNSYNCED = 8 << 20;

  private static final byte[] ZEROS = new byte[Block.PAGE_SIZE];

  private final DiskFile file;
  private final PageAllocator allocator;
  private final long checkpoint;
  private final ByteWriter buffer = new ByteWriter();
  private long bufferPosition;
  private long bytesWritten;
  private long bytesSynced;

  public BlockWriter(DiskFile file, PageAllocator allocator, long checkpoint) {
    this.file = file;
    this.allocator = allocator;
    this.checkpoint = checkpoint;
  }

  public long checkpoint() {
    return checkpoint;
  }

  public long bytesWritten() {
    return bytesWritten;
  }

  public BlockRef write(Block.Kind kind, ByteWriter body) {
    return write(kind, body.array(), 0, body.size());
  }

  public BlockRef write(Block.Kind kind, byte[] body, int from, int length) {
    int page = allocator.allocate(Block.pagesFor(length));
    if (Block.offsetOf(page) != bufferPosition + buffer.size() || buffer.size() >= BUFFER_SIZE) {
      flush();
      bufferPosition = Block.offsetOf(page);
    }
    byte[] frame = Block.frame(kind, page, checkpoint, body, from, length);
    buffer.bytes(frame, 0, frame.length);
    if (length < BUFFER_SIZE) {
      buffer.bytes(body, from, length);
    } else {
      flush();
      writeThrough(body, from, length);
    }
    buffer.bytes(ZEROS, 0, Block.padding(length));
    return Block.claim(frame);
  }

  /** Makes all blocks readable. */
  public void flush() {
    if (buffer.size() > 0) {
      writeThrough(buffer.array(), 0, buffer.size());
      buffer.clear();
    }
  }

  private void writeThrough(byte[] bytes, int from, int length) {
    file.write(bufferPosition, bytes, from, length);
    bufferPosition += length;
    bytesWritten += length;
    if (bytesWritten - bytesSynced >= MAX_UNSYNCED) {
      file.sync();
      bytesSynced = bytesWritten;
    }
  }
}
