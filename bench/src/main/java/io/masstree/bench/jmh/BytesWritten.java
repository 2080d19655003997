package io.masstree.bench.jmh;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What all threads of this process, native ones too, write from now on. Only Linux tells. */
final class BytesWritten {
  private static final Path COUNTERS = Path.of("/proc/self/io");
  private static final String COUNTER = "wchar:";

  private final boolean known = Files.isReadable(COUNTERS);
  private final long start;

  BytesWritten() throws IOException {
    start = known ? total() : 0;
  }

  /** Records the bytes so far as a multiple of {@code dataBytes}, if they are known. */
  void recordOver(String metric, long dataBytes) throws IOException {
    if (known) {
      Recorder.recordRatio(metric, total() - start, dataBytes);
    }
  }

  private static long total() throws IOException {
    return Files.readAllLines(COUNTERS).stream()
        .filter(line -> line.startsWith(COUNTER))
        .mapToLong(line -> Long.parseLong(line.substring(COUNTER.length()).strip()))
        .findFirst()
        .orElseThrow(() -> new IOException(COUNTERS + " has no " + COUNTER));
  }
}
