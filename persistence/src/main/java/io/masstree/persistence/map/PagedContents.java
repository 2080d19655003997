package io.masstree.persistence.map;

import io.masstree.Change;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.TreeMerge;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The pages of a checkpoint, under the changes that a running checkpoint is saving, under the
 * changes since its cut.
 */
final class PagedContents implements Contents {
  private final @Nullable Checkpoint checkpoint;
  private final PageTree pages;
  private final @Nullable Overlay frozen;
  private final Overlay active;
  private volatile long size;

  PagedContents(@Nullable Checkpoint checkpoint, PageTree pages) {
    this(checkpoint, pages, null, new Overlay(new Level.Pages(pages)), pages.size());
  }

  private PagedContents(
      @Nullable Checkpoint checkpoint,
      PageTree pages,
      @Nullable Overlay frozen,
      Overlay active,
      long size) {
    this.checkpoint = checkpoint;
    this.pages = pages;
    this.frozen = frozen;
    this.active = active;
    this.size = size;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return active.get(key);
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public long count(byte[] from, byte @Nullable [] to) {
    return from.length == 0 && to == null ? size : active.count(from, to);
  }

  @Override
  public Walk walk() {
    return active.walk();
  }

  @Override
  public byte @Nullable [] readBeneath(byte[] key) {
    return active.readBeneath(key);
  }

  @Override
  public byte @Nullable [] write(byte[] key, byte @Nullable [] value, byte @Nullable [] beneath) {
    byte[] previous = active.write(key, value, beneath);
    grow((value == null ? 0 : 1) - (previous == null ? 0 : 1));
    return previous;
  }

  @Override
  public long removeRange(byte[] from, byte @Nullable [] to) {
    long removed = count(from, to);
    if (removed > 0) {
      active.clear(from, to);
      grow(-removed);
    }
    return removed;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer.
  private void grow(long entries) {
    size += entries;
  }

  @Override
  public Contents fork() {
    return new PagedContents(checkpoint, pages, frozen, active.fork(), size);
  }

  @Override
  public void diff(Contents newer, Consumer<? super Change<byte[]>> action) {
    PagedContents other = (PagedContents) newer;
    PagedDiff diff = new PagedDiff(this, other);
    addOverlays(diff);
    other.addOverlays(diff);
    diff.report(pages.diff(other.pages), action);
  }

  private void addOverlays(PagedDiff diff) {
    diff.suspect(active, pages);
    if (frozen != null) {
      diff.suspect(frozen, pages);
    }
  }

  @Override
  public @Nullable Checkpoint checkpoint() {
    return checkpoint;
  }

  @Override
  public Contents freeze() {
    return active.isEmpty()
        ? this
        : new PagedContents(checkpoint, pages, active, new Overlay(active), size);
  }

  @Override
  public boolean hasFrozen() {
    return frozen != null;
  }

  @Override
  public void saveFrozen(TreeMerge merge) {
    Objects.requireNonNull(frozen).save(merge);
  }

  @Override
  public Contents settle(Checkpoint newest, PageTree tree) {
    return new PagedContents(newest, tree, null, active.on(new Level.Pages(tree)), size);
  }

  @Override
  public Contents derive(PageTree saved, Checkpoint newest, PageTree tree) {
    return new PagedContents(newest, tree);
  }
}
