package io.masstree.persistence.map;

import io.masstree.Change;
import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.Snapshot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.TreeDiff;
import io.masstree.persistence.tree.TreeMerge;
import java.util.Objects;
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
  public long size() {
    return entries.size();
  }

  @Override
  public long count(byte[] from, byte @Nullable [] to) {
    return entries.range(from, to).size();
  }

  @Override
  public Walk walk() {
    return new CursorWalk(entries.cursor());
  }

  @Override
  public byte @Nullable [] readBeneath(byte[] key) {
    return null;
  }

  @Override
  public byte @Nullable [] write(byte[] key, byte @Nullable [] value, byte @Nullable [] beneath) {
    markChanged();
    return copy(value == null ? entries.remove(key) : entries.put(key, value));
  }

  @Override
  public long removeRange(byte[] from, byte @Nullable [] to) {
    markChanged();
    return entries.removeRange(from, to);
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
  public boolean hasFrozen() {
    return frozen != null;
  }

  @Override
  public void saveFrozen(TreeMerge merge) {
    for (Change<byte[]> change : saved.diff(Objects.requireNonNull(frozen))) {
      byte[] value = change.after();
      if (value == null) {
        merge.remove(change.key());
      } else {
        merge.put(change.key(), value);
      }
    }
  }

  @Override
  public Contents settle(Checkpoint checkpoint, PageTree tree) {
    return frozen == null ? this : new ResidentContents(entries, frozen, null, changed);
  }

  @Override
  public Contents derive(PageTree savedTree, Checkpoint checkpoint, PageTree tree) {
    return savedAs(savedTree.size() == 0 ? build(tree) : patch(savedTree.diff(tree)));
  }

  private static Masstree<byte[]> build(PageTree tree) {
    Masstree.Builder<byte[]> builder = Masstree.builder();
    Cursor<byte[]> cursor = tree.cursor();
    while (cursor.next()) {
      builder.add(cursor.key(), cursor.value());
    }
    return builder.build();
  }

  private Masstree<byte[]> patch(TreeDiff diff) {
    Masstree<byte[]> patched = saved.fork();
    while (diff.next()) {
      byte[] value = diff.after();
      if (value == null) {
        patched.remove(diff.key());
      } else {
        patched.put(diff.key(), value);
      }
    }
    return patched;
  }

  private static byte @Nullable [] copy(byte @Nullable [] value) {
    return value == null ? null : value.clone();
  }
}
