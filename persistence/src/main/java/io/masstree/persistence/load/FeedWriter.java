package io.masstree.persistence.load;

import io.masstree.persistence.BulkLoadException;
import io.masstree.persistence.stratum.StackLoad;
import io.masstree.persistence.tree.PageTree;
import org.jspecify.annotations.Nullable;

/** The thread of a {@link PageFeed}: it takes chunks and puts them into the store's merge. */
final class FeedWriter {
  /** Leaves the store's merge without committing it. */
  private static final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Abandoned() {
      super(null, null, false, false);
    }
  }

  private final LoadContext context;
  private final Handoff handoff;
  private final @Nullable ExternalSort fallback;
  private @Nullable Staged staged;
  private long existing;
  private RunWriter.@Nullable Written readBack;

  /** A writer with a {@code fallback} can retreat to it, and does not idle. */
  FeedWriter(LoadContext context, Handoff handoff, @Nullable ExternalSort fallback) {
    this.context = context;
    this.handoff = handoff;
    this.fallback = fallback;
  }

  /** Runs the merge to its end, and returns this writer with its results. */
  FeedWriter run() {
    try {
      context.target().merge(this::write);
    } catch (Abandoned expected) {
      // The store is as it was.
    } finally {
      // After a failure, the caller must not wait for room in the queue.
      handoff.end(Handoff.End.ABORT);
    }
    return this;
  }

  /** Returns how many of the keys were in the map before. */
  long existing() {
    return existing;
  }

  /** Returns, after a retreat, the entries that had gone into pages, or null if none had. */
  RunWriter.@Nullable Written readBack() {
    return readBack;
  }

  private void write(StackLoad merge) {
    PageTree before = merge.before();
    if (fallback != null && Staged.fits(before, context.sortMemory())) {
      staged = new Staged(context.payloads(), before);
    } else if (fallback != null && handoff.end(Handoff.End.RETREAT) != Handoff.End.COMMIT) {
      throw new Abandoned();
    }
    long patience = fallback != null ? context.patience().toNanos() : Long.MAX_VALUE;
    try (Compressor compressor = new Compressor(merge)) {
      for (Chunk chunk = handoff.take(patience); chunk != null; chunk = handoff.take(patience)) {
        compressor.expect(chunk.bytes());
        putAll(chunk.asAdded(), merge);
        handoff.recycle(chunk);
      }
    }
    Handoff.End end = handoff.end(Handoff.End.ABORT);
    if (end == Handoff.End.RETREAT && staged != null && !staged.isEmpty()) {
      readBack = RunWriter.write(staged.in(merge.finish()), context.scratch());
    }
    if (end != Handoff.End.COMMIT) {
      throw new Abandoned();
    }
  }

  private void putAll(EntryStream entries, StackLoad merge) {
    Payloads payloads = context.payloads();
    while (entries.next()) {
      if (payloads.isInline(entries)) {
        put(merge, entries, entries.payload, entries.payloadOffset, payloads.inlineLength(entries));
      } else {
        byte[] value = payloads.fetch(entries);
        put(merge, entries, value, 0, value.length);
      }
    }
  }

  private void put(StackLoad merge, EntryStream entry, byte[] value, int offset, int length) {
    boolean existed =
        context.onDuplicate() == Duplicates.LAST
            ? merge.put(entry.key, entry.keyOffset, entry.keyLength, value, offset, length)
            : !merge.putIfAbsent(
                entry.key, entry.keyOffset, entry.keyLength, value, offset, length);
    if (existed && context.onDuplicate() == Duplicates.ERROR) {
      throw context.refuse(BulkLoadException.Reason.ALREADY_IN_MAP, entry);
    }
    existing += existed ? 1 : 0;
    if (fallback != null && existed && context.onDuplicate() == Duplicates.FIRST) {
      // It is not in the pages, yet it counts if its key is removed before a second attempt.
      fallback.add(entry);
    } else if (staged != null) {
      staged.add(entry, existed);
    }
  }
}
