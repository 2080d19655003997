package io.masstree.persistence.map;

import io.masstree.Change;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.stratum.Changes;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.stratum.Scan;
import io.masstree.persistence.stratum.StackDiff;
import io.masstree.persistence.stratum.StackedTree;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The trees of a checkpoint, under the changes that a running checkpoint is saving, under the
 * changes since that began.
 */
final class PagedContents implements Contents {
  private final @Nullable Checkpoint checkpoint;
  private final StackedTree stored;
  private final @Nullable Overlay frozen;
  private final Overlay active;

  static PagedContents empty() {
    StackedTree nothing = StackedTree.empty();
    return new PagedContents(null, nothing, null, new Overlay(new RecentChanges(0), nothing));
  }

  private PagedContents(
      @Nullable Checkpoint checkpoint,
      StackedTree stored,
      @Nullable Overlay frozen,
      Overlay active) {
    this.checkpoint = checkpoint;
    this.stored = stored;
    this.frozen = frozen;
    this.active = active;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return active.get(key);
  }

  @Override
  public boolean containsKey(byte[] key) {
    return active.containsKey(key);
  }

  @Override
  public long size() {
    return active.size();
  }

  @Override
  public boolean knowsSize() {
    return active.knowsSize();
  }

  @Override
  public long count(Range range) {
    return range.from.length == 0 && range.to == null ? size() : active.count(range);
  }

  @Override
  public Scan scan() {
    return active.scan();
  }

  @Override
  public byte @Nullable [] readBeneath(byte[] key, boolean isRemoval) {
    return active.readBeneath(key, isRemoval);
  }

  @Override
  public byte @Nullable [] findBeneath(byte[] key) {
    return active.findBeneath(key);
  }

  @Override
  public byte @Nullable [] write(byte[] key, byte @Nullable [] value, byte @Nullable [] beneath) {
    return active.write(key, value, beneath);
  }

  @Override
  public void writeBlind(byte[] key, byte @Nullable [] value) {
    active.writeBlind(key, value);
  }

  @Override
  public void setAll(List<byte[]> keys, List<byte[]> values) {
    active.setAll(keys, values);
  }

  @Override
  public void removeRange(Range range, @Nullable RemovalCount count) {
    long removed = count == null ? -1 : count.in(this);
    if (removed != 0 && !range.isEmpty()) {
      active.changes.removeRange(range, removed);
    }
  }

  @Override
  public long version() {
    return active.changes.version();
  }

  @Override
  public Contents fork() {
    return new PagedContents(checkpoint, stored, frozen, active.fork());
  }

  @Override
  public void diff(Contents newer, Consumer<? super Change<byte[]>> action) {
    PagedContents other = (PagedContents) newer;
    StackDiff diff = new StackDiff(this, other);
    suspectOverlays(diff, true);
    other.suspectOverlays(diff, false);
    diff.reportOver(stored, other.stored, action);
  }

  private void suspectOverlays(StackDiff diff, boolean isOlder) {
    active.suspect(diff, isOlder);
    if (frozen != null) {
      frozen.suspect(diff, isOlder);
    }
  }

  @Override
  public @Nullable Checkpoint checkpoint() {
    return checkpoint;
  }

  @Override
  public Contents freeze() {
    return active.changes.isEmpty()
        ? this
        : new PagedContents(
            checkpoint, stored, active, new Overlay(new RecentChanges(version()), active));
  }

  @Override
  public @Nullable Changes frozen() {
    return frozen;
  }

  @Override
  public Contents settle(Checkpoint newest, StackedTree tree) {
    return new PagedContents(newest, tree, null, new Overlay(active.changes, tree));
  }

  @Override
  public Contents derive(StackedTree saved, Checkpoint newest, StackedTree tree) {
    return new PagedContents(
        newest, tree, null, new Overlay(new RecentChanges(version() + 1), tree));
  }
}
