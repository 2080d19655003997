package io.masstree.persistence.map;

import io.masstree.Change;
import io.masstree.Masstree;
import io.masstree.Snapshot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.stratum.Changes;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.stratum.Scan;
import io.masstree.persistence.stratum.StackDiff;
import io.masstree.persistence.stratum.StackedTree;
import io.masstree.persistence.tree.ChangeSink;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Every entry in a Masstree. A checkpoint saves the difference between two snapshots of it. */
final class ResidentContents implements Contents {
  private final Masstree<byte[]> entries;

  /** The entries as the last checkpoint holds them. */
  private final Snapshot<byte[]> saved;

  /** The entries at the cut of a running checkpoint, if they differ from the saved ones. */
  private final @Nullable Snapshot<byte[]> frozen;

  /** Whether anything was written since the last cut. Only the writer uses it. */
  private boolean changed;

  private ResidentContents(
      Masstree<byte[]> entries,
      Snapshot<byte[]> saved,
      @Nullable Snapshot<byte[]> frozen,
      boolean changed) {
    this.entries = entries;
    this.saved = saved;
    this.frozen = frozen;
    this.changed = changed;
  }

  static ResidentContents empty() {
    return savedAs(Masstree.create());
  }

  private static ResidentContents savedAs(Masstree<byte[]> entries) {
    return new ResidentContents(entries, entries.snapshot(), null, false);
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return copy(entries.get(key));
  }

  @Override
  public boolean containsKey(byte[] key) {
    return entries.containsKey(key);
  }

  @Override
  public long size() {
    return entries.size();
  }

  @Override
  public boolean knowsSize() {
    return true;
  }

  @Override
  public long count(Range range) {
    return entries.range(range.from, range.to).size();
  }

  @Override
  public Scan scan() {
    return new CursorScan(entries.cursor());
  }

  @Override
  public byte @Nullable [] readBeneath(byte[] key, boolean isRemoval) {
    return null;
  }

  @Override
  public byte @Nullable [] findBeneath(byte[] key) {
    return null;
  }

  @Override
  public byte @Nullable [] write(byte[] key, byte @Nullable [] value, byte @Nullable [] beneath) {
    markChanged();
    return copy(value == null ? entries.remove(key) : entries.put(key, value));
  }

  @Override
  public void writeBlind(byte[] key, byte @Nullable [] value) {
    markChanged();
    if (value == null) {
      entries.remove(key);
    } else {
      entries.put(key, value);
    }
  }

  @Override
  public void setAll(List<byte[]> keys, List<byte[]> values) {
    markChanged();
    entries.putAll(keys, values);
  }

  @Override
  public void removeRange(Range range, @Nullable RemovalCount count) {
    markChanged();
    long removed = entries.removeRange(range.from, range.to);
    if (count != null) {
      count.set(removed);
    }
  }

  @Override
  public long version() {
    return -1;
  }

  /** Writes the flag once only, as readers on other cores use the fields beside it. */
  private void markChanged() {
    if (!changed) {
      changed = true;
    }
  }

  @Override
  public Contents fork() {
    return new ResidentContents(entries.fork(), saved, frozen, changed);
  }

  @Override
  public void diff(Contents newer, Consumer<? super Change<byte[]>> action) {
    Snapshot<byte[]> other = ((ResidentContents) newer).entries.snapshot();
    for (Change<byte[]> change : entries.snapshot().diff(other)) {
      action.accept(Change.of(change.key(), copy(change.before()), copy(change.after())));
    }
  }

  @Override
  public @Nullable Checkpoint checkpoint() {
    return null;
  }

  @Override
  public Contents freeze() {
    return changed ? new ResidentContents(entries, saved, entries.snapshot(), false) : this;
  }

  @Override
  public @Nullable Changes frozen() {
    return frozen == null ? null : new Difference(saved, frozen);
  }

  private record Difference(Snapshot<byte[]> older, Snapshot<byte[]> newer) implements Changes {
    @Override
    public void feed(ChangeSink sink) {
      for (Change<byte[]> change : older.diff(newer)) {
        byte[] value = change.after();
        if (value == null) {
          sink.delete(change.key());
        } else {
          sink.set(change.key(), value);
        }
      }
    }

    @Override
    public long growth() {
      return newer.size() - older.size();
    }
  }

  @Override
  public Contents settle(Checkpoint checkpoint, StackedTree tree) {
    return frozen == null ? this : new ResidentContents(entries, frozen, null, changed);
  }

  @Override
  public Contents derive(StackedTree savedTree, Checkpoint checkpoint, StackedTree tree) {
    return savedAs(savedTree.roots().isEmpty() ? build(tree) : patch(savedTree, tree));
  }

  private static Masstree<byte[]> build(StackedTree tree) {
    Masstree.Builder<byte[]> builder = Masstree.builder();
    Scan scan = tree.scan();
    for (boolean more = scan.seek(null, true, true); more; more = scan.step()) {
      builder.add(scan.key(), scan.value().get());
    }
    return builder.build();
  }

  private Masstree<byte[]> patch(StackedTree older, StackedTree newer) {
    ResidentContents patched = new ResidentContents(saved.fork(), saved, null, true);
    StackDiff.report(older, newer, change -> patched.writeBlind(change.key(), change.after()));
    return patched.entries;
  }

  private static byte @Nullable [] copy(byte @Nullable [] value) {
    return value == null ? null : value.clone();
  }
}
