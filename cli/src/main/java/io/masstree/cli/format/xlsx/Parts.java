package io.masstree.cli.format.xlsx;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.format.source.BlockStream;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.unpack.Expansion;
import io.masstree.cli.format.xml.Xml;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * The files in a workbook's zip archive, each checked against its size and checksum as it is read.
 */
final class Parts implements Closeable {
  /** Makes something of a part's start. */
  interface PartParser<T> {
    T parse(Xml xml) throws IOException;
  }

  /** Takes what it needs from one part. */
  interface PartReader {
    void read(Xml xml) throws IOException;
  }

  private final Source source;
  private final Expansion expansion;
  private final UnpackListener listener;
  private final ZipFile zip;

  /** By name in lower case, since writers are careless about it. */
  private final Map<String, ZipArchiveEntry> entries = new HashMap<>();

  private final Set<ZipArchiveEntry> verified = Collections.newSetFromMap(new IdentityHashMap<>());
  private long total;
  private long unpacked;

  Parts(Source source, Spool archive, Expansion expansion, UnpackListener listener) {
    this.source = source;
    this.expansion = expansion;
    this.listener = listener;
    try {
      this.zip = ZipFile.builder().setSeekableByteChannel(archive).get();
    } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException malformed) {
      throw source.error("this is no xlsx workbook, or one that is damaged or cut short");
    }
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      entries.put(keyOf(entry.getName()), entry);
      total += Math.max(0, Math.min(entry.getSize(), Long.MAX_VALUE - total));
    }
    expansion.check(total);
  }

  boolean has(String name) {
    return entries.containsKey(keyOf(name));
  }

  /** Has a part read, and verifies what the reader leaves of it. */
  void read(String name, PartReader reader) throws IOException {
    parse(
        name,
        xml -> {
          reader.read(xml);
          xml.finish();
          return true;
        });
  }

  /** Returns what a parser makes of as much of a part as it needs. */
  <T> T parse(String name, PartParser<T> parser) throws IOException {
    ZipArchiveEntry entry = entries.get(keyOf(name));
    if (entry == null) {
      throw damaged(name + " is missing");
    }
    try (PushbackInputStream in = new PushbackInputStream(new Verified(entry), 3)) {
      return parser.parse(
          new Xml(text(in), (line, problem) -> source.error("in " + name + ", " + problem)));
    }
  }

  /** Verifies the parts that were not read, such as other sheets. */
  void verifyRest() throws IOException {
    for (ZipArchiveEntry entry : entries.values()) {
      if (!verified.contains(entry)) {
        try (InputStream in = new Verified(entry)) {
          in.transferTo(OutputStream.nullOutputStream());
        }
      }
    }
  }

  InputException damaged(String problem) {
    return source.error("the workbook is damaged: " + problem);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  /** A part is in UTF-8 or, with a byte-order mark, in UTF-16. */
  private static InputStreamReader text(PushbackInputStream in) throws IOException {
    byte[] start = in.readNBytes(3);
    String mark = HexFormat.of().formatHex(start);
    if (!mark.equals("efbbbf")) {
      in.unread(start);
    }
    boolean utf16 = mark.startsWith("fffe") || mark.startsWith("feff");
    return new InputStreamReader(in, (utf16 ? UTF_16 : UTF_8).newDecoder());
  }

  private static String keyOf(String name) {
    return name.replace('\\', '/').replaceFirst("^/", "").toLowerCase(Locale.ROOT);
  }

  private final class Verified extends BlockStream {
    private final ZipArchiveEntry entry;
    private final CheckedInputStream in;
    private long length;

    Verified(ZipArchiveEntry entry) {
      this.entry = entry;
      if (entry.getMethod() != ZipEntry.STORED && entry.getMethod() != ZipEntry.DEFLATED) {
        throw damaged(entry.getName() + " is packed in a way that workbooks are not");
      }
      try {
        this.in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
      } catch (IOException | IllegalArgumentException malformed) {
        throw unreadable();
      }
    }

    @Override
    public int read(byte[] bytes, int offset, int room) {
      int count;
      try {
        count = in.read(bytes, offset, room);
      } catch (IOException malformed) {
        throw unreadable();
      }
      length += Math.max(count, 0);
      unpacked += Math.max(count, 0);
      if (length > entry.getSize()
          || (count < 0
              && (length < entry.getSize() || in.getChecksum().getValue() != entry.getCrc()))) {
        throw damaged(entry.getName() + " does not match its size or checksum");
      } else if (count < 0) {
        verified.add(entry);
      }
      // Sheets may name one part many times over.
      expansion.check(unpacked);
      listener.unpacked(Math.min(unpacked, total), total);
      return count;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }

    private InputException unreadable() {
      return damaged(entry.getName() + " cannot be unpacked");
    }
  }
}
