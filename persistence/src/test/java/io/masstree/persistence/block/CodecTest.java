package io.masstree.persistence.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.persistence.Compression;
import io.masstree.persistence.format.Feature;
import io.masstree.persistence.format.Pieces;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import net.jpountz.lz4.LZ4Factory;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Our codecs against lz4-java and plain zlib, in both directions. */
class CodecTest {
  /** The bytes around what a codec is given, which it must neither use nor change. */
  private static final int MARGIN = 19;

  private static final Path HOME = Path.of("/store");

  @Property(tries = 500, seed = "1")
  void othersDecodeWhatWeEncode(@ForAll("codecs") Codec codec, @ForAll("pieces") byte[] piece) {
    byte[] out = new byte[MARGIN + Codec.roomFor(piece.length)];
    int length;
    try (Codec.Encoder encoder = codec.newEncoder()) {
      length = encoder.encode(withMargins(piece), MARGIN, piece.length, out, MARGIN);
    }

    // Deflate gives up on what does not shrink.
    if (codec == Codec.LZ4 || length < piece.length) {
      byte[] encoded = Arrays.copyOfRange(out, MARGIN, MARGIN + length);
      assertThat(Pieces.decode(codec.code, encoded, piece.length)).isEqualTo(piece);
    }
  }

  @Property(tries = 500, seed = "2")
  void weDecodeWhatOthersEncode(@ForAll("codecs") Codec codec, @ForAll("pieces") byte[] piece) {
    assertDecodes(codec, Pieces.encode(codec.code, piece), piece);
  }

  @Property(tries = 100, seed = "3")
  void weDecodeTheLongerMatchesOfLz4sHighCompressor(@ForAll("pieces") byte[] piece) {
    assertDecodes(Codec.LZ4, LZ4Factory.safeInstance().highCompressor().compress(piece), piece);
  }

  @Property(tries = 500, seed = "4")
  void aMangledPieceIsRefusedOrDecodedWithinItsBounds(
      @ForAll("codecs") Codec codec, @ForAll("pieces") byte[] piece, @ForAll long seed) {
    Random random = new Random(seed);
    byte[] whole = Pieces.encode(codec.code, piece);
    byte[] mangled = Arrays.copyOf(whole, Math.max(1, whole.length + random.nextInt(3) - 1));
    mangled[random.nextInt(mangled.length)] = (byte) random.nextInt();
    byte[] out = withMargins(new byte[piece.length]);

    Throwable thrown =
        catchThrowable(
            () ->
                codec.decode(
                    withMargins(mangled), MARGIN, mangled.length, out, MARGIN, piece.length));

    assertThat(thrown == null || thrown instanceof IndexOutOfBoundsException).isTrue();
    assertThat(out).isEqualTo(withMargins(Arrays.copyOfRange(out, MARGIN, out.length - MARGIN)));
  }

  @ParameterizedTest
  @EnumSource(names = {"LZ4", "DEFLATE"})
  void aLargeValueIsStoredInPiecesOfWhichOnlySomeCompress(Compression compression) {
    for (int length : new int[] {3 * Pieces.SIZE - 1, 3 * Pieces.SIZE, 3 * Pieces.SIZE + 1}) {
      byte[] value = Arrays.copyOf(noise(Pieces.SIZE), length);
      Set<Feature> met = EnumSet.noneOf(Feature.class);

      ByteBuffer block = writeAndReadBack(compression, value);

      assertThat(block.remaining()).isBetween(Pieces.SIZE, Pieces.SIZE + Pieces.SIZE / 10);
      assertThat(Pieces.expand(Codec.of(compression).code, block, length, met)).isEqualTo(value);
      assertThat(met).containsExactly(Feature.SEVERAL_PIECES, Feature.PIECE_AS_IT_IS);
    }
  }

  @ParameterizedTest
  @EnumSource
  void dataThatDoesNotCompressIsStoredAsItIs(Compression compression) {
    for (int length : new int[] {1, 5, 4096, Pieces.SIZE}) {
      ByteBuffer block = writeAndReadBack(compression, noise(length));

      assertThat(block.get(5)).as("compression").isZero();
      assertThat(block).isEqualTo(ByteBuffer.wrap(noise(length)));
    }
  }

  @Provide
  Arbitrary<Codec> codecs() {
    return Arbitraries.of(Codec.LZ4, Codec.LZ4, Codec.DEFLATE);
  }

  /** Lengths around the limits of a token, of a match's distance and of a piece. */
  @Provide
  Arbitrary<byte[]> pieces() {
    Arbitrary<Integer> lengths =
        Arbitraries.oneOf(
            Arbitraries.integers().between(1, 40),
            Arbitraries.integers().between(40, 600),
            Arbitraries.integers().between(600, 9000),
            Arbitraries.of(65_535, 65_536, 65_550, 140_000, Pieces.SIZE));
    return Combinators.combine(lengths, Arbitraries.longs())
        .as((length, seed) -> noiseAndRepeats(length, new Random(seed)));
  }

  private static byte[] noiseAndRepeats(int length, Random random) {
    byte[] bytes = new byte[length];
    int longestRun = 2 << random.nextInt(12);
    for (int at = 0; at < length; ) {
      int reach = random.nextInt(4) == 0 ? 65_534 + random.nextInt(4) : 1 << random.nextInt(12);
      int distance = random.nextBoolean() ? Math.min(at, reach - random.nextInt(2)) : 0;
      for (int end = Math.min(length, at + 1 + random.nextInt(longestRun)); at < end; at++) {
        bytes[at] = distance == 0 ? (byte) random.nextInt() : bytes[at - distance];
      }
    }
    return bytes;
  }

  private static byte[] noise(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  private static byte[] withMargins(byte[] bytes) {
    byte[] all = new byte[bytes.length + 2 * MARGIN];
    Arrays.fill(all, (byte) 0x55);
    System.arraycopy(bytes, 0, all, MARGIN, bytes.length);
    return all;
  }

  /** Calls the decoder itself, as a piece that kept its length would be taken for a stored one. */
  private static void assertDecodes(Codec codec, byte[] encoded, byte[] piece) {
    byte[] out = withMargins(new byte[piece.length]);
    if (codec == Codec.LZ4) {
      Lz4.decode(withMargins(encoded), MARGIN, encoded.length, out, MARGIN, piece.length);
    } else {
      Deflate.decode(withMargins(encoded), MARGIN, encoded.length, out, MARGIN, piece.length);
    }
    assertThat(out).isEqualTo(withMargins(piece));
  }

  /** Returns the block as it lies in its file, positioned at its stored body. */
  private static ByteBuffer writeAndReadBack(Compression compression, byte[] value) {
    SimulatedDisk disk = new SimulatedDisk();
    disk.createDirectories(HOME);
    disk.open(HOME.resolve("pages"), Disk.Mode.CREATE).close();
    try (BlockWriter writer = new BlockWriter(disk, HOME, () -> 1, 1, compression)) {
      BlockRef block = writer.write(Block.Kind.VALUE, 1, withMargins(value), MARGIN, value.length);
      writer.finish();
      BlockReader reader = new BlockReader(HOME, writer::file);
      assertThat(reader.value(new LargeValue(block, value.length))).isEqualTo(value);
      return ByteBuffer.wrap(disk.contents(reader.pathOf(1)))
          .slice((int) block.offset(), block.length())
          .position(Block.BODY_AT);
    }
  }
}
