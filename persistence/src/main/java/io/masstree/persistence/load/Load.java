package io.masstree.persistence.load;

import java.time.Duration;
import java.util.function.LongConsumer;

/** One load, from its first entry to its commit. After a failure it can only be closed. */
public final class Load implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(1);
  private static final int ENTRIES_PER_REPORT = 1 << 14;

  /** What a load did: its distinct keys, the repeats, and the keys that the map had before. */
  public record Counts(long keys, long duplicates, long existing) {}

  private final LoadContext context;
  private final ExternalSort sort;
  private final EntryStream incoming = new Incoming();
  private PageFeed feed;
  private boolean streaming = true;
  private long added;
  private long duplicatesBeforeRetreat;

  /** Starts a load that holds about {@code memory} bytes of entries at most. */
  public Load(LoadTarget target, Duplicates onDuplicate, long memory) {
    this(LoadContext.of(target, onDuplicate, memory, PATIENCE));
  }

  Load(LoadContext context) {
    this.context = context;
    this.sort = new ExternalSort(context.scratch(), context.sortMemory());
    this.feed = new PageFeed(context, sort);
  }

  /** Adds an entry whose bounds and limits have been checked. */
  public void add(
      byte[] key,
      int keyOffset,
      int keyLength,
      byte[] value,
      int valueOffset,
      int valueLength,
      long position) {
    if (incoming.key != key) { // Mostly one buffer, and the collector's barrier is dear.
      incoming.key = key;
    }
    incoming.keyOffset = keyOffset;
    incoming.keyLength = keyLength;
    context.payloads().encode(incoming, value, valueOffset, valueLength, position);
    if (streaming && !feed.offer(incoming)) {
      retreat();
    }
    if (!streaming) {
      sort.add(incoming);
    }
    added++;
  }

  /** Makes the entries durable, telling {@code progress} how many have left the sort. */
  public Counts commit(LongConsumer progress) {
    if (streaming && !feed.commit()) {
      retreat();
    }
    if (!streaming) {
      feedSorted(progress);
    }
    long duplicates = duplicatesBeforeRetreat + feed.duplicates();
    return new Counts(added - duplicates, duplicates, feed.existing());
  }

  /** Abandons the load unless it is committed, and ends its threads and deletes its files. */
  @Override
  public void close() {
    feed.close();
    sort.close();
    try {
      context.payloads().close();
    } finally {
      context.scratch().close();
    }
  }

  private void retreat() {
    feed.retreat();
    duplicatesBeforeRetreat = feed.duplicates();
    feed = new PageFeed(context, null);
    streaming = false;
  }

  private void feedSorted(LongConsumer progress) {
    try (EntryStream sorted = sort.finish()) {
      for (long done = duplicatesBeforeRetreat; sorted.next(); done++) {
        if (done % ENTRIES_PER_REPORT == 0) {
          progress.accept(done);
        }
        expect(feed.offer(sorted));
      }
    }
    progress.accept(added);
    expect(feed.commit());
  }

  private static void expect(boolean accepted) {
    if (!accepted) {
      throw new IllegalStateException("the sort's output was refused");
    }
  }
}
