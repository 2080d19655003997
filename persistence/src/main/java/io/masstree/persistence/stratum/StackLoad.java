package io.masstree.persistence.stratum;

import io.masstree.persistence.block.LeafQueue;
import io.masstree.persistence.tree.Origin;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.Role;
import io.masstree.persistence.tree.Subtree;
import io.masstree.persistence.tree.TreeMerge;
import io.masstree.persistence.tree.TreeWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Takes the ascending entries of a bulk load into the base of a map, or into a new stratum. */
public final class StackLoad {
  private final Origin origin;
  private final LongSupplier ids;
  private final boolean intoBase;
  private final TreeMerge merge;

  /** What lies beneath the tree that is written. */
  private final StackedTree beneath;

  private final PageTree before;

  private long added;
  private @Nullable PageTree written;

  StackLoad(
      TreeWriter writer, Roots roots, Origin origin, boolean mayChangeBase, LongSupplier ids) {
    this.origin = origin;
    this.ids = ids;
    this.intoBase = roots.isEmpty() || (mayChangeBase && roots.strata().isEmpty());
    this.before = writer.read(intoBase ? roots.base() : null);
    this.merge = new TreeMerge(writer, before.root(), intoBase ? Role.BASE : Role.CHANGES, origin);
    this.beneath = new StackedTree(writer.nodes(), intoBase ? Roots.EMPTY : roots);
  }

  /** Returns the tree that the entries are merged into, which for a new stratum is empty. */
  public PageTree before() {
    return before;
  }

  /** As {@link TreeMerge#queueLeaves}. Call it once at most. */
  public @Nullable LeafQueue queueLeaves() {
    return merge.queueLeaves();
  }

  /** Sets the value of a key, and returns whether the map had it. */
  public boolean put(
      byte[] key, int keyAt, int keyLength, byte[] value, int valueAt, int valueLength) {
    boolean existed = isBeneath(key, keyAt, keyLength);
    if (before.root() == null) {
      merge.append(key, keyAt, keyLength, value, valueAt, valueLength);
    } else {
      existed |= merge.put(key, keyAt, keyLength, value, valueAt, valueLength);
    }
    added += existed ? 0 : 1;
    return existed;
  }

  /** Adds an entry unless the map has its key, and returns whether it did. */
  public boolean putIfAbsent(
      byte[] key, int keyAt, int keyLength, byte[] value, int valueAt, int valueLength) {
    if (isBeneath(key, keyAt, keyLength)) {
      return false;
    }
    boolean absent = true;
    if (before.root() == null) {
      merge.append(key, keyAt, keyLength, value, valueAt, valueLength);
    } else {
      absent = merge.putIfAbsent(key, keyAt, keyLength, value, valueAt, valueLength);
    }
    added += absent ? 1 : 0;
    return absent;
  }

  private boolean isBeneath(byte[] key, int keyAt, int keyLength) {
    return !intoBase && beneath.containsKey(Arrays.copyOfRange(key, keyAt, keyAt + keyLength));
  }

  /** Ends the load, and returns the tree that it wrote. It is repeatable. */
  public PageTree finish() {
    if (written == null) {
      written = merge.finish();
    }
    return written;
  }

  /** Returns a map's roots with the load. Merges may have changed its strata meanwhile. */
  public Roots applyTo(Roots roots) {
    Subtree root = finish().root();
    if (intoBase) {
      return new Roots(List.of(), root);
    }
    return root == null
        ? roots
        : roots.under(
            List.of(new Stratum(ids.getAsLong(), origin, root, null, 0, root.weight(), added)));
  }
}
