package io.masstree.persistence.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Takes the last segment of a log apart into frames, and writes it anew with right checksums. */
public final class LogForger {
  private static final String PREFIX = "log-";
  private static final int ID_AT = 20;
  private static final int FIRST_FRAME = 40;
  private static final int FRAME_HEADER = 20;
  private static final int MAX_EDITS = 8;

  /** The length and the detail, which are edited together, and the payload. */
  private static final class Frame {
    final byte[] fields;
    final byte[] payload;
    boolean torn;

    Frame(int length, long detail, byte[] payload) {
      this.fields = ByteBuffer.allocate(12).putInt(length).putLong(detail).array();
      this.payload = payload;
    }
  }

  private final Map<String, byte[]> files;
  private final List<Frame> frames = new ArrayList<>();
  private final byte[] header;
  private final String name;

  /** Reads the last segment among {@code files}, which {@link #write} replaces. */
  public LogForger(Map<String, byte[]> files) {
    this.files = files;
    this.name = segments().get(segments().size() - 1);
    this.header = Arrays.copyOf(files.get(name), FIRST_FRAME);
    ByteBuffer in = ByteBuffer.wrap(files.get(name)).position(FIRST_FRAME);
    for (int length = in.getInt(); length != 0; length = in.getInt()) {
      Frame frame = new Frame(length, in.getLong(), new byte[Math.max(0, length)]);
      in.position(in.position() + 2 * Integer.BYTES).get(frame.payload);
      frames.add(frame);
    }
  }

  /** Returns a record of the log. The key and the value are Latin-1, and the value may be null. */
  public static byte[] record(int tag, String key, String value) {
    byte[] text = (value == null ? key : key + value).getBytes(ISO_8859_1);
    ByteBuffer out = ByteBuffer.allocate(7 + text.length).put((byte) tag);
    out.putShort((short) key.length()).putInt(value == null ? -1 : value.length());
    return out.put(text).array();
  }

  /** Adds a frame of {@code records} at the end. */
  public LogForger append(byte[]... records) {
    ByteArrayOutputStream payload = new ByteArrayOutputStream();
    Arrays.stream(records).forEach(payload::writeBytes);
    frames.add(new Frame(payload.size(), 0, payload.toByteArray()));
    return this;
  }

  /** Makes the chosen edits to the frames and then to the files. */
  public void mutate(Choices choices) {
    int fileEdit = choices.below(16);
    int place = choices.below(1 << 16);
    for (int edits = 0; edits < MAX_EDITS && choices.hasMore(); edits++) {
      editFrames(choices);
    }
    write();
    String segment = segments().get(place % segments().size());
    byte[] bytes = files.get(segment);
    long number = HexFormat.fromHexDigitsToLong(segment.substring(PREFIX.length()));
    switch (fileEdit) {
      case 1 -> files.put(segment, Arrays.copyOf(bytes, place / 2 % files.get(name).length));
      case 2 -> bytes[place / 2 % files.get(name).length % bytes.length]++;
      case 3 -> files.remove(segment);
      case 4 -> files.put(nameOf(number + place / 2), bytes);
      case 5 -> files.put(nameOf(Long.MAX_VALUE + (byte) place), bytes);
      default -> {}
    }
  }

  /** Returns whether a frame claims the length 0, which ends a log whatever its checksum. */
  public boolean hasEmptyFrame() {
    return frames.stream().anyMatch(frame -> ByteBuffer.wrap(frame.fields).getInt() == 0);
  }

  private void editFrames(Choices choices) {
    int index = choices.below(frames.size());
    Frame frame = frames.get(index);
    Region fields = new Region(frame.fields, 0, frame.fields.length);
    Region payload = new Region(frame.payload, 0, frame.payload.length);
    switch (choices.below(8)) {
      case 0 -> frame.torn = true;
      case 1 -> frames.add(choices.below(frames.size()), frames.remove(index));
      case 2 ->
          frames.add(index, new Frame(-1 - choices.below(2), choices.below(999), new byte[0]));
      case 3 -> fields.edit(choices, fields);
      case 4, 5 ->
          append(record(0, anyText(choices), null), anyRecord(choices), anyRecord(choices));
      default -> {
        if (frame.payload.length > 0) {
          payload.edit(choices, payload);
        }
      }
    }
  }

  private static byte[] anyRecord(Choices choices) {
    return record(
        choices.below(7), anyText(choices), choices.below(3) == 0 ? null : anyText(choices));
  }

  private static String anyText(Choices choices) {
    int length = choices.below(16);
    return switch (length) {
      case 0 -> "m";
      case 1 -> "";
      case 15 -> "k".repeat(List.of(255, 256, 8193, 65_535).get(choices.below(4)));
      default -> new String(choices.bytes(length / 2), ISO_8859_1);
    };
  }

  /** Puts the segment back among the files. */
  public void write() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(header);
    for (Frame frame : frames) {
      ByteBuffer covered = ByteBuffer.allocate(44).put(header, ID_AT, 2 * Long.BYTES);
      covered.putLong(out.size()).put(frame.fields);
      covered.putInt(new Region(frame.payload, 0, frame.payload.length).checksum());
      covered.putInt(new Region(covered.array(), 0, 40).checksum() + (frame.torn ? 1 : 0));
      out.write(covered.array(), covered.capacity() - FRAME_HEADER, FRAME_HEADER);
      out.writeBytes(frame.payload);
    }
    files.put(name, out.toByteArray());
  }

  private List<String> segments() {
    return files.keySet().stream().filter(file -> file.startsWith(PREFIX)).sorted().toList();
  }

  private static String nameOf(long number) {
    return PREFIX + HexFormat.of().toHexDigits(number);
  }
}
