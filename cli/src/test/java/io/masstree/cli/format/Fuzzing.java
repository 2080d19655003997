package io.masstree.cli.format;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Report;
import io.masstree.cli.format.source.Sink;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** What the fuzzers of the readers share. */
final class Fuzzing {
  /** An entry in hexadecimal. */
  record Entry(String key, String value) {
    static Entry of(byte[] key, byte[] value) {
      return new Entry(HexFormat.of().formatHex(key), HexFormat.of().formatHex(value));
    }
  }

  /** Beyond its input a reader may allocate its buffers, and what it needs to judge a sample. */
  private static final long FIXED_BYTES = 16 << 20;

  private static final long BYTES_PER_INPUT_BYTE = 64 << 10;
  private static final Map<List<String>, InputOptions> OPTIONS = new HashMap<>();

  private Fuzzing() {}

  /** Returns the entries of a file, or null if it is refused in the documented way. */
  static List<Entry> read(String name, byte[] file, List<String> options) {
    InputOptions parsed =
        OPTIONS.computeIfAbsent(options, words -> Reading.parse(words.toArray(String[]::new)));
    long bound = FIXED_BYTES + BYTES_PER_INPUT_BYTE * file.length;
    long before = allocated();
    List<Entry> entries = read(name, file, parsed);
    if (allocated() - before > bound) {
      // The first reading may have paid for loading and instrumenting classes.
      before = allocated();
      read(name, file, parsed);
      assertThat(allocated() - before).isLessThan(bound);
    }
    return entries;
  }

  private static List<Entry> read(String name, byte[] file, InputOptions options) {
    List<Entry> entries = new ArrayList<>();
    Sink sink = (line, key, value) -> entries.add(Entry.of(key.copy(), value.copy()));
    try {
      Report report =
          Input.read(name, new ByteArrayInputStream(file), options, sink, (bytes, total) -> {});
      assertThat(report.rows() - report.skipped()).isEqualTo(entries.size());
      return entries;
    } catch (InputException refusal) {
      assertThat(refusal).hasMessageStartingWith(name);
      return null;
    } catch (IOException e) {
      throw new AssertionError("memory cannot fail to be read", e);
    }
  }

  /** Takes a byte as a choice, or the first if there is no byte left. */
  static <T> T pick(ByteBuffer input, List<T> choices) {
    return choices.get(input.hasRemaining() ? (input.get() & 0xFF) % choices.size() : 0);
  }

  static byte[] take(ByteBuffer input, int most) {
    byte[] bytes = new byte[Math.min(most, input.remaining())];
    input.get(bytes);
    return bytes;
  }

  static List<String> words(String line) {
    return line.isBlank() ? List.of() : List.of(line.strip().split(" +"));
  }

  private static long allocated() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }
}
