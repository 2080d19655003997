package io.masstree.cli.format.unpack;

import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.masstree.cli.format.source.BlockStream;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.text.Amounts;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.apache.commons.compress.MemoryLimitException;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks one layer of compression, through all its members and to its last byte. Whatever is wrong
 * with the data becomes an {@link InputException} that names the compression.
 */
final class Decompressor extends BlockStream {
  private static final int BUFFER_BYTES = 64 << 10;

  /** A decoder holds a member's header in memory, however long that is. */
  private static final int MOST_BYTES_WITHOUT_OUTPUT = 16 << 20;

  /** What the zstd command takes without {@code --long}: a window of 128 MiB. */
  private static final int USUAL_WINDOW_BITS = 27;

  private static final int MOST_WINDOW_BITS = 31;

  private final String name;
  private final Compression compression;
  private final Expansion expansion;
  private final Packed packed;
  private final long memory;
  private @Nullable InputStream decoder;
  private long unpacked;

  /** Unpacks {@code in}, with a dictionary of at most {@code memory} bytes. */
  Decompressor(
      String name, Compression compression, InputStream in, Expansion expansion, long memory) {
    this.name = name;
    this.compression = compression;
    this.expansion = expansion;
    this.packed = new Packed(in);
    this.memory = memory;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count;
    packed.sinceOutput = 0;
    try {
      if (decoder == null) {
        decoder = open(new BufferedInputStream(packed, BUFFER_BYTES));
      }
      count = decoder.read(bytes, offset, length);
    } catch (InputException ofAnOuterLayer) {
      throw ofAnOuterLayer;
    } catch (UncheckedIOException unreadable) {
      throw requireNonNull(unreadable.getCause());
    } catch (IOException | RuntimeException fault) {
      throw refusal(explain(fault));
    } catch (LinkageError noNativeCode) {
      throw refusal("cannot be unpacked on this system; pipe it through " + compression + " -dc");
    }
    unpacked += Math.max(count, 0);
    expansion.check(unpacked);
    return count;
  }

  /** Frees the decoder's memory outside the heap. */
  void release() throws IOException {
    if (decoder != null) {
      decoder.close();
    }
  }

  private InputStream open(InputStream in) throws IOException {
    return switch (compression) {
      case GZIP ->
          GzipCompressorInputStream.builder()
              .setInputStream(in)
              .setDecompressConcatenated(true)
              .get();
      case BZIP2 -> new BZip2CompressorInputStream(in, true);
      case XZ ->
          XZCompressorInputStream.builder()
              .setInputStream(in)
              .setDecompressConcatenated(true)
              .setMemoryLimitKiB((int) Math.min(memory >> 10, Integer.MAX_VALUE))
              .get();
      case ZSTD -> new ZstdInputStreamNoFinalizer(in).setLongMax(windowBits());
    };
  }

  private int windowBits() {
    int bits = Long.SIZE - 1 - Long.numberOfLeadingZeros(memory);
    return Math.max(USUAL_WINDOW_BITS, Math.min(bits, MOST_WINDOW_BITS));
  }

  private String explain(Exception fault) {
    String message = Objects.requireNonNullElse(fault.getMessage(), "");
    if (fault instanceof MemoryLimitException || message.contains("too much memory")) {
      return "needs a larger dictionary than the limit for this heap; allow more, as in"
          + " JAVA_OPTS=-Xmx6g";
    } else if (fault instanceof EOFException || message.matches("(?i).*(truncated|end of).*")) {
      return "is cut short";
    }
    return fault instanceof IOException && !message.isEmpty()
        ? "is damaged: " + message
        : "is damaged";
  }

  private InputException refusal(String problem) {
    return new InputException(name + ": the " + compression + " data " + problem);
  }

  /** The decoder's input, whose own failures must not pass for damage. */
  private final class Packed extends BlockStream {
    private final InputStream in;
    long sinceOutput;

    Packed(InputStream in) {
      this.in = in;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) {
      if (sinceOutput > MOST_BYTES_WITHOUT_OUTPUT) {
        throw refusal(
            "has over " + Amounts.bytes(MOST_BYTES_WITHOUT_OUTPUT) + " that hold nothing");
      }
      try {
        int count = in.read(bytes, offset, length);
        sinceOutput += Math.max(count, 0);
        return count;
      } catch (IOException unreadable) {
        throw new UncheckedIOException(unreadable);
      }
    }
  }
}
