package io.masstree.persistence.load;

import static java.util.Objects.requireNonNull;

import io.masstree.persistence.BulkLoadException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes entries in key order, settles their duplicates and passes them in small chunks to a {@link
 * FeedWriter}, which starts with the first full chunk. The newest entry always stays in the
 * caller's chunk, where a duplicate can still replace it.
 */
final class PageFeed implements AutoCloseable {
  private final LoadContext context;
  private final @Nullable ExternalSort fallback;
  private final Handoff handoff = new Handoff();
  private @Nullable Task<FeedWriter> writer;
  private Chunk chunk;
  private long duplicates;

  /**
   * A feed with a {@code fallback} may refuse to go on, and must then be told to {@link #retreat}.
   */
  PageFeed(LoadContext context, @Nullable ExternalSort fallback) {
    this.context = context;
    this.fallback = fallback;
    this.chunk = Chunk.growing(context.feedChunkMemory());
  }

  /** Takes the current entry of {@code entry}, or returns false if it is time to retreat. */
  boolean offer(EntryStream entry) {
    int order = chunk.isEmpty() ? 1 : chunk.compareWithLast(entry);
    if (order < 0) {
      return false;
    } else if (order == 0) {
      duplicates++;
      switch (context.onDuplicate()) {
        case LAST -> chunk.dropLast();
        case FIRST -> {
          return true;
        }
        case ERROR -> throw context.refuse(BulkLoadException.Reason.DUPLICATE, entry);
      }
    }
    return chunk.add(entry) || (send(fallback) && chunk.add(entry));
  }

  /** Commits what was offered, or returns false if it is time to retreat. */
  boolean commit() {
    boolean committing = send(null) && handoff.end(Handoff.End.COMMIT) == Handoff.End.COMMIT;
    requireNonNull(writer).result();
    return committing;
  }

  /** Moves everything that was taken to the fallback, and lets go of the store. */
  void retreat() {
    ExternalSort sort = requireNonNull(fallback);
    handoff.end(Handoff.End.RETREAT);
    RunWriter.Written readBack = writer == null ? null : writer.result().readBack();
    if (readBack != null) {
      sort.addRun(readBack);
    }
    List<Chunk> unwritten = handoff.untaken();
    unwritten.add(chunk);
    for (Chunk each : unwritten) {
      for (EntryStream entries = each.asAdded(); entries.next(); ) {
        sort.add(entries);
      }
    }
  }

  long duplicates() {
    return duplicates;
  }

  /** Returns, after the commit, how many of the keys were in the map before. */
  long existing() {
    return requireNonNull(writer).result().existing();
  }

  @Override
  public void close() {
    handoff.end(Handoff.End.ABORT);
    if (writer != null) {
      writer.await();
    }
  }

  private boolean send(@Nullable ExternalSort retreatTo) {
    if (writer == null) {
      writer = Task.start("masstree-load-pages", new FeedWriter(context, handoff, retreatTo)::run);
    }
    if (!handoff.put(chunk)) {
      // Throws the writer's failure, if that is why it stopped.
      writer.result();
      return false;
    }
    Chunk spare = handoff.spare();
    chunk = spare != null ? spare : Chunk.full(context.feedChunkMemory());
    return true;
  }
}
