package io.masstree.persistence.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.TreeMap;
import java.util.function.Function;

/** Replays a sound log by docs/format-log.md alone. */
final class DocumentedLog {
  private static final int FIRST_FRAME = 40;
  private static final int SEAL = -1;
  private static final int END = -2;

  private final DocumentedPages pages;
  private final Function<String, byte[]> files;
  private String selected;

  private DocumentedLog(DocumentedPages pages, Function<String, byte[]> files) {
    this.pages = pages;
    this.files = files;
  }

  /** Applies the log to the maps of {@code pages}. */
  static void replay(DocumentedPages pages, Function<String, byte[]> files) {
    DocumentedLog log = new DocumentedLog(pages, files);
    long segment = pages.logPosition;
    while (segment != 0 && log.replay(segment)) {
      segment++;
    }
  }

  /** Returns whether the log goes on in the next segment. */
  private boolean replay(long segment) {
    ByteBuffer in = ByteBuffer.wrap(files.apply("log-" + HexFormat.of().toHexDigits(segment)));
    Fields.preamble(in, "MASSRLOG", 1);
    assertThat(new long[] {in.getLong(), in.getLong()}).containsExactly(pages.storeId, segment);
    assertThat(in.getInt()).isEqualTo(Fields.checksum(in, 0, FIRST_FRAME - 4));
    while (startsFrame(in, segment)) {
      int offset = in.position();
      int length = in.getInt();
      long detail = in.getLong();
      int payloadChecksum = in.getInt();
      in.getInt();
      if (length == END) {
        return true;
      }
      if (length == SEAL) {
        assertThat(detail).isLessThanOrEqualTo(offset);
        continue;
      }
      ByteBuffer payload = in.slice(in.position(), length);
      assertThat(Fields.checksum(payload, 0, length)).isEqualTo(payloadChecksum);
      assertThat(detail).isLessThanOrEqualTo(pages.checkpoint);
      in.position(in.position() + length);
      pages.features.add(Feature.LOGGED_COMMIT);
      for (selected = null; payload.hasRemaining(); ) {
        apply(payload);
      }
    }
    Fields.zerosToTheEnd(in);
    return false;
  }

  private boolean startsFrame(ByteBuffer in, long segment) {
    if (in.remaining() < 20) {
      return false;
    }
    ByteBuffer covered = ByteBuffer.allocate(40).putLong(pages.storeId).putLong(segment);
    covered.putLong(in.position()).put(in.slice(in.position(), 16));
    return Fields.checksum(covered, 0, 40) == in.getInt(in.position() + 16);
  }

  private void apply(ByteBuffer record) {
    int tag = record.get();
    int keyLength = Short.toUnsignedInt(record.getShort());
    int valueLength = record.getInt();
    String key = Fields.take(record, keyLength);
    String value = valueLength == -1 ? null : Fields.take(record, valueLength);
    DocumentedMap map = tag == 0 ? null : pages.maps.get(selected);
    switch (tag) {
      case 0 -> selected = Fields.utf8(key);
      case 1 -> map.entries().put(key, value);
      case 2 -> map.entries().remove(key);
      case 3 ->
          (value == null ? map.entries().tailMap(key) : map.entries().subMap(key, value)).clear();
      case 4 ->
          pages.maps.put(
              selected,
              new DocumentedMap(
                  map != null && map.readOnly(),
                  Fields.utf8(key),
                  Fields.utf8(value),
                  map == null ? new TreeMap<>() : map.entries()));
      case 5 -> pages.maps.remove(selected);
      default -> throw new AssertionError("unknown tag " + tag);
    }
  }
}
