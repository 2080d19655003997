package io.masstree.kafka.storage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.query.Position;

/**
 * What the stored entries reflect. It is written in the same batch as they are.
 *
 * @param generation names the map of the entries; a change of layout makes the next one
 * @param offsets the changelog offsets of the last commit
 * @param position the input offsets of the last write; not to be changed
 * @param streamTime the latest time among the keys, or -1
 * @param tainted whether the entries include writes that Kafka has not committed
 */
record Progress(
    Layout layout,
    int generation,
    Map<TopicPartition, Long> offsets,
    Position position,
    long streamTime,
    boolean tainted) {
  private static final int VERSION = 1;

  static Progress none(Layout layout, int generation) {
    return new Progress(layout, generation, Map.of(), Position.emptyPosition(), -1, false);
  }

  Progress convertedTo(Layout newLayout) {
    return new Progress(newLayout, generation + 1, offsets, position, streamTime, tainted);
  }

  byte[] encode() {
    Map<TopicPartition, Long> inputs = new HashMap<>();
    for (String topic : position.getTopics()) {
      position
          .getPartitionPositions(topic)
          .forEach((partition, offset) -> inputs.put(new TopicPartition(topic, partition), offset));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(VERSION);
      out.writeUTF(layout.kind());
      out.writeUTF(layout.format().name());
      out.writeLong(layout.segmentMillis());
      out.writeBoolean(layout.indexed());
      out.writeInt(generation);
      writeOffsets(out, offsets);
      writeOffsets(out, inputs);
      out.writeLong(streamTime);
      out.writeBoolean(tainted);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static Progress decode(byte[] bytes) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    if (in.readByte() != VERSION) {
      throw new IOException("a newer version of masstree-kafka-streams wrote it");
    }
    Layout layout =
        new Layout(
            in.readUTF(), DslStoreFormat.valueOf(in.readUTF()), in.readLong(), in.readBoolean());
    int generation = in.readInt();
    Map<TopicPartition, Long> offsets = readOffsets(in);
    Position position = Position.emptyPosition();
    readOffsets(in)
        .forEach(
            (input, offset) -> position.withComponent(input.topic(), input.partition(), offset));
    return new Progress(layout, generation, offsets, position, in.readLong(), in.readBoolean());
  }

  private static void writeOffsets(DataOutputStream out, Map<TopicPartition, Long> offsets)
      throws IOException {
    out.writeInt(offsets.size());
    for (Map.Entry<TopicPartition, Long> entry : offsets.entrySet()) {
      out.writeUTF(entry.getKey().topic());
      out.writeInt(entry.getKey().partition());
      out.writeLong(entry.getValue());
    }
  }

  private static Map<TopicPartition, Long> readOffsets(DataInputStream in) throws IOException {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      offsets.put(new TopicPartition(in.readUTF(), in.readInt()), in.readLong());
    }
    return offsets;
  }
}
