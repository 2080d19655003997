package io.masstree.persistence.load;

import io.masstree.Cursor;
import io.masstree.persistence.BulkLoadException;
import io.masstree.persistence.tree.TreeMerge;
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
  private final boolean tentative;
  private long written;
  private long existing;
  private RunWriter.@Nullable Written readBack;

  /** A {@code tentative} writer can retreat, so it takes only an empty map, and does not idle. */
  FeedWriter(LoadContext context, Handoff handoff, boolean tentative) {
    this.context = context;
    this.handoff = handoff;
    this.tentative = tentative;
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

  private void write(TreeMerge merge, long sizeBefore) {
    if (tentative && sizeBefore > 0 && handoff.end(Handoff.End.RETREAT) != Handoff.End.COMMIT) {
      throw new Abandoned();
    }
    long patience = tentative ? context.patience().toNanos() : Long.MAX_VALUE;
    for (Chunk chunk = handoff.take(patience); chunk != null; chunk = handoff.take(patience)) {
      putAll(chunk.asAdded(), merge);
      handoff.recycle(chunk);
    }
    Handoff.End end = handoff.end(Handoff.End.ABORT);
    if (end == Handoff.End.RETREAT && written > 0) {
      readBack = RunWriter.write(new Staged(merge.finish().cursor()), context.scratch());
    }
    if (end != Handoff.End.COMMIT) {
      throw new Abandoned();
    }
  }

  private void putAll(EntryStream entries, TreeMerge merge) {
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

  private void put(TreeMerge merge, EntryStream entry, byte[] value, int offset, int length) {
    boolean existed =
        context.onDuplicate() == Duplicates.LAST
            ? merge.put(entry.key, entry.keyOffset, entry.keyLength, value, offset, length)
            : !merge.putIfAbsent(
                entry.key, entry.keyOffset, entry.keyLength, value, offset, length);
    if (existed && context.onDuplicate() == Duplicates.ERROR) {
      throw context.refuse(BulkLoadException.Reason.ALREADY_IN_MAP, entry);
    }
    existing += existed ? 1 : 0;
    written++;
  }

  /** The entries of pages that will not be committed. */
  private final class Staged extends EntryStream {
    /** Each is the first of its key in an empty map, so no error will ask where it came from. */
    private static final long NO_POSITION = 0;

    private final Cursor<byte[]> cursor;

    Staged(Cursor<byte[]> cursor) {
      this.cursor = cursor;
      payload = new byte[Payloads.LARGEST];
    }

    @Override
    boolean next() {
      if (!cursor.next()) {
        return false;
      }
      byte[] next = cursor.key();
      shared = sharedLength(key, 0, keyLength, next, 0, next.length);
      key = next;
      keyLength = next.length;
      byte[] value = cursor.value();
      context.payloads().encode(this, value, 0, value.length, NO_POSITION);
      return true;
    }
  }
}
