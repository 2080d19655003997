package io.masstree.persistence.tree;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.block.LeafQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Builds a tree bottom-up from entries and from whole subtrees, all in ascending order, holding a
 * few nodes' worth of entries per level.
 *
 * <p>The methods that <em>share</em> a block count one more reference to it. Those that
 * <em>adopt</em> one take over the reference that it was written with.
 */
public final class TreeBuilder {
  private final TreeWriter writer;
  private final Role role;
  private final Origin origin;
  private final List<LevelWriter> levels = new ArrayList<>();
  private final LevelWriter leaves;
  private final int topLevel;
  private final List<Branch> roots = new ArrayList<>();
  private final ByteWriter reference = new ByteWriter();

  /** Has the keys of the leaves written here, so it goes once a subtree comes from elsewhere. */
  private long @Nullable [] treeFilter;

  /** The branch linked last, which is the root if it stays alone on the top level. */
  private @Nullable Branch highest;

  /** Starts a whole tree. */
  public TreeBuilder(TreeWriter writer, Role role, Origin origin) {
    this(writer, role, origin, KeyOrder.LEAST, Integer.MAX_VALUE);
  }

  /** Starts a part of a tree, which gets several roots rather than grow above {@code topLevel}. */
  public TreeBuilder(TreeWriter writer, Role role, Origin origin, byte[] low, int topLevel) {
    this(writer, role, origin, low, topLevel, null);
  }

  private TreeBuilder(
      TreeWriter writer,
      Role role,
      Origin origin,
      byte[] low,
      int topLevel,
      long @Nullable [] treeFilter) {
    this.treeFilter = treeFilter;
    this.writer = writer;
    this.role = role;
    this.origin = origin;
    this.topLevel = topLevel;
    this.leaves = level(0);
    leaves.startRun(low);
  }

  /** Starts the changes of a stratum, with a {@link TreeFilter} for about so many keys. */
  public static TreeBuilder ofChanges(TreeWriter writer, Origin origin, long keys) {
    long[] filter = writer.nodes().newTreeFilter(keys);
    return new TreeBuilder(writer, Role.CHANGES, origin, KeyOrder.LEAST, Integer.MAX_VALUE, filter);
  }

  /** Lets leaves wait from now on, so that another thread can help to compress them. */
  LeafQueue queueLeaves() {
    LeafQueue queue = new LeafQueue(writer.blocks(), origin.checkpoint());
    leaves.useQueue(queue);
    return queue;
  }

  public void add(
      byte[] key, int keyAt, int keyLength, byte[] value, int valueAt, int valueLength) {
    if (valueLength <= LargeValue.MAX_INLINE || role == Role.RANGES) {
      leaves.add(key, keyAt, keyLength, value, valueAt, valueLength << 1);
    } else {
      adopt(key, keyAt, keyLength, writeLarge(value, valueAt, valueLength));
    }
  }

  public void addTombstone(byte[] key) {
    leaves.add(key, 0, key.length, key, 0, EntryReader.TOMBSTONE);
  }

  /** Adds an entry of another leaf, and shares its value if that is large. */
  public void add(EntryReader entry) {
    if (entry.hasLargeValue()) {
      LargeValue value = entry.largeValue();
      writer.blocks().share(value.block());
      adopt(entry.keyBuffer(), 0, entry.keyLength(), value);
    } else {
      leaves.add(
          entry.keyBuffer(),
          0,
          entry.keyLength(),
          entry.bytes(),
          entry.valueAt(),
          entry.valueTag());
    }
  }

  public LargeValue writeLarge(byte[] value, int from, int length) {
    return new LargeValue(
        writer.blocks().write(Block.Kind.VALUE, origin.checkpoint(), value, from, length), length);
  }

  public void adopt(byte[] key, int keyAt, int keyLength, LargeValue value) {
    value.write(reference.clear());
    leaves.add(key, keyAt, keyLength, reference.array(), 0, reference.size() << 1 | 1);
  }

  /** Returns whether adding a subtree of this level now would leave a sparse node before it. */
  boolean wouldLeaveSparseNode(int subtreeLevel) {
    if (subtreeLevel > 0) {
      leaves.drain();
    }
    boolean started = false;
    for (int i = 0; i <= subtreeLevel; i++) {
      LevelWriter level = i < levels.size() ? levels.get(i) : null;
      started |= level != null && level.pendingCount() > 0;
      if (started && (level == null || level.isSparse())) {
        return true;
      }
    }
    return false;
  }

  public void share(Branch branch) {
    writer.blocks().share(branch.subtree.block());
    adopt(branch);
  }

  public void adopt(Branch branch) {
    treeFilter = null;
    for (int i = 0; i <= branch.subtree.level(); i++) {
      level(i).endRun(branch.low);
    }
    link(branch);
    if (branch.high != null) {
      leaves.startRun(branch.high);
    }
  }

  /** Writes what is left of a whole tree, and returns its root, or null if it is empty. */
  public @Nullable Subtree finish() {
    List<Branch> top = finishPart(null);
    if (top.isEmpty()) {
      return null;
    }
    Subtree root = writer.hold(top.get(0).subtree);
    if (treeFilter != null && root.level() > 0) {
      writer.read(root).nodes().wroteTree(root, treeFilter);
    }
    return root;
  }

  /** Writes what is left, and returns the roots, for another builder to adopt. */
  public List<Branch> finishPart(byte @Nullable [] high) {
    for (int i = 0; i < levels.size(); i++) {
      LevelWriter level = levels.get(i);
      if (i > 0 && i == levels.size() - 1 && level.pendingCount() == 1 && roots.isEmpty()) {
        Branch only = Objects.requireNonNull(highest);
        return List.of(new Branch(only.subtree, only.low, high, only.filter));
      }
      level.endRun(high);
    }
    return roots;
  }

  private void link(Branch child) {
    if (child.subtree.level() == topLevel) {
      roots.add(child);
      return;
    }
    if (highest == null || child.subtree.level() >= highest.subtree.level()) {
      highest = child;
    }
    LevelWriter parent = level(child.subtree.level() + 1);
    if (parent.pendingCount() == 0) {
      parent.startRun(child.low);
    }
    child.write(reference.clear());
    parent.add(child.low, 0, child.low.length, reference.array(), 0, reference.size() << 1);
  }

  private LevelWriter level(int level) {
    while (levels.size() <= level) {
      NodeEncoder encoder = new NodeEncoder(levels.size(), role, origin, writer, treeFilter);
      levels.add(new LevelWriter(levels.size(), encoder, this::linkNew));
    }
    return levels.get(level);
  }

  private void linkNew(Branch node) {
    link(node);
    writer.wroteNode();
  }
}
