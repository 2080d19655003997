package io.masstree.persistence.format;

import static io.masstree.persistence.format.Reference.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.zip.CRC32C;

/** Reads paged and packed blocks by docs/format.md. */
public final class DocumentedBlocks {
  public static final int FRAME = 28;
  private static final List<Feature> LEAVES =
      List.of(Feature.UNCOMPRESSED_LEAF, Feature.LZ4_LEAF, Feature.DEFLATE_LEAF);
  private static final List<Feature> VALUES =
      List.of(Feature.UNCOMPRESSED_VALUE, Feature.LZ4_VALUE, Feature.DEFLATE_VALUE);

  private final Function<String, byte[]> files;
  private final Set<Feature> features;
  private final Map<Long, ByteBuffer> opened = new HashMap<>();

  /** Makes a reader that adds what it meets to {@code features}. */
  public DocumentedBlocks(Function<String, byte[]> files, Set<Feature> features) {
    this.files = files;
    this.features = features;
  }

  /** Returns the checksum that a packed block must have. */
  public static int checksumOfPacked(ByteBuffer block) {
    CRC32C crc = new CRC32C();
    crc.update(block.slice(FRAME, block.limit() - FRAME));
    crc.update(block.slice(4, FRAME - 4));
    return (int) crc.getValue();
  }

  ByteBuffer file(long number) {
    return opened
        .computeIfAbsent(number, same -> ByteBuffer.wrap(files.apply(Reference.nameOf(same))))
        .duplicate();
  }

  /** Returns a block's body, uncompressed. That of a paged block has its padding. */
  public ByteBuffer body(Reference reference, char kind) {
    ByteBuffer in =
        file(reference.file()).slice((int) reference.offset(), (int) reference.length());
    assertThat(in.getInt()).isEqualTo(reference.checksum());
    assertThat((char) in.get()).isEqualTo(kind);
    return reference.isPaged() ? pagedBody(in, reference, kind) : packedBody(in, reference, kind);
  }

  private ByteBuffer pagedBody(ByteBuffer in, Reference reference, char kind) {
    assertThat(Fields.checksum(in, 4, in.limit())).isEqualTo(reference.checksum());
    assertThat(Fields.take(in, 3)).isEqualTo("\0\0\0");
    assertThat(new long[] {(long) in.getInt() * PAGE, in.getLong() * PAGE, in.getLong()})
        .containsExactly(reference.length(), reference.offset(), reference.number());
    if (kind == 'L') {
      features.add(Feature.FORMAT_1_LEAF);
    }
    return in.slice();
  }

  private ByteBuffer packedBody(ByteBuffer in, Reference reference, char kind) {
    assertThat(checksumOfPacked(in)).isEqualTo(reference.checksum());
    int compression = in.get();
    assertThat(in.getShort()).isZero();
    long length = in.getInt();
    int bodyLength = in.getInt();
    assertThat(new long[] {length, in.getInt(), in.getLong()})
        .containsExactly(reference.length(), reference.offset(), reference.number());
    byte[] body = Pieces.expand(compression, in, bodyLength, features);
    if (kind != 'I') {
      features.add((kind == 'L' ? LEAVES : VALUES).get(compression));
    }
    return ByteBuffer.wrap(body);
  }

  /** Asserts that a data file is a preamble and intact blocks, live or dead, and nothing else. */
  void verifyDataFile(long number, long length) {
    ByteBuffer in = file(number);
    assertThat((long) in.limit()).isEqualTo(length);
    Fields.preamble(in, "MASSDATA", 2);
    for (int at = in.position(); at < length; ) {
      ByteBuffer block = in.slice(at, in.getInt(at + 8));
      assertThat(new int[] {block.getInt(0), block.getInt(16)})
          .containsExactly(checksumOfPacked(block), at);
      at += block.limit();
    }
  }
}
