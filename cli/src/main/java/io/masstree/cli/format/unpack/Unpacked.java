package io.masstree.cli.format.unpack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.format.source.Notes;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A file without its compression, if it has any. */
public final class Unpacked implements Closeable {
  private static final int PEEK_BYTES = 8 << 10;

  /** Enough for the 64 MiB of {@code xz -9} in a heap of 128, beside the sort. */
  private static final int DICTIONARY_PERCENT_OF_HEAP = 55;

  /** The layers' dictionaries share one heap. */
  private static final int INNER_LAYER_SHARE = 8;

  /** Garbled text is often the first sign of damage that a checksum soon confirms. */
  private static final int BYTES_SEARCHED_FOR_DAMAGE = 16 << 20;

  private final String name;
  private final Expansion expansion;
  private final List<Compression> compressions = new ArrayList<>();
  private final List<Decompressor> layers = new ArrayList<>();
  private PushbackInputStream in;
  private @Nullable ReadAhead ahead;

  /** Starts on a file, of which nothing is read before {@link #open}. */
  public Unpacked(String name, InputStream file, InputOptions options) {
    this.name = name;
    this.expansion = new Expansion(name, file, options.maxExpansion());
    this.in = peekable(expansion);
  }

  /** Takes off the layers of compression that the first bytes show. */
  public void open(Notes notes) throws IOException {
    String head = new String(peek(), ISO_8859_1);
    Compression named = Compression.named(name.toLowerCase(Locale.ROOT));
    if (named != null && named.isCutShortAt(head)) {
      throw new InputException(name + ": the " + named + " data is cut short");
    }
    long memory = Runtime.getRuntime().maxMemory() / 100 * DICTIONARY_PERCENT_OF_HEAP;
    for (Compression next = Compression.of(head); next != null; next = Compression.of(head)) {
      if (layers.size() == Limits.COMPRESSION_LAYERS) {
        throw new InputException(
            name + ": it is compressed more often than the limit of " + layers.size() + " times");
      } else if (next.lacksChecksum(head)) {
        notes.add("the " + next + " data has no checksum, so damage may go unnoticed");
      }
      Decompressor layer = new Decompressor(name, next, in, expansion, memory);
      compressions.add(0, next);
      layers.add(layer);
      memory /= INNER_LAYER_SHARE;
      in = peekable(layer);
      head = new String(peek(), ISO_8859_1);
    }
    if (!layers.isEmpty()) {
      ahead = new ReadAhead(in, this::releaseLayers);
      in = peekable(ahead);
    }
  }

  public InputStream stream() {
    return in;
  }

  public Expansion expansion() {
    return expansion;
  }

  /** Returns the names of the compressions, in the order in which they were applied. */
  public List<String> compressions() {
    return compressions.stream().map(Compression::toString).toList();
  }

  /** Returns the next bytes, and leaves them in the stream. */
  public byte[] peek() throws IOException {
    byte[] head = in.readNBytes(PEEK_BYTES);
    in.unread(head);
    return head;
  }

  /** Verifies whatever of a compressed file its reader had no use for. */
  public void verifyRest() throws IOException {
    if (!layers.isEmpty()) {
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  /** Refuses the file if damage to its compression lies shortly ahead. */
  public void searchForDamage() throws IOException {
    byte[] ignored = new byte[PEEK_BYTES];
    boolean more = ahead != null;
    for (int read = 0; more && read < BYTES_SEARCHED_FOR_DAMAGE; read += ignored.length) {
      more = in.readNBytes(ignored, 0, ignored.length) > 0;
    }
  }

  @Override
  public void close() throws IOException {
    if (ahead != null) {
      ahead.close();
    } else {
      releaseLayers();
    }
  }

  private void releaseLayers() throws IOException {
    for (Decompressor layer : layers) {
      layer.release();
    }
  }

  private static PushbackInputStream peekable(InputStream in) {
    return new PushbackInputStream(in, PEEK_BYTES) {
      @Override
      public void close() {
        // A reader may close the stream at its end, but the rest is still to be verified.
      }
    };
  }
}
