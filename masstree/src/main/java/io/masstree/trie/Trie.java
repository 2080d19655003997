package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Keys;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.OutOfLine;
import io.masstree.bordernode.Prefetch;
import io.masstree.bordernode.Shape;
import io.masstree.bordernode.Slices;
import io.masstree.bordernode.Versioned;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import io.masstree.cursor.LayerEditor;
import io.masstree.trie.WriteGate.Stripe;
import org.jspecify.annotations.Nullable;

/**
 * One version of the map: its root, its generation, and the operations on single keys. Callers have
 * checked the arguments. A write of one key that throws has changed nothing.
 *
 * @param <V> the type of the values
 */
public final class Trie<V> implements Contents<V> {
  /** As the expected value of a write, matches whatever is there. */
  private static final Object ANY = new Object();

  final Anchor anchor;
  final Shape shape;
  final WriteGate gate;

  /** Null until a search of a trie that is not small needs them. */
  volatile @Nullable Hints hints;

  /** The cursors of one thread, and mostly of the only one: a load nearer than in the hints. */
  private Hints.@Nullable Slot nearest;

  /**
   * A new object whenever frozen nodes leave the trie unmarked, so that no path from before is
   * trusted.
   */
  volatile @Nullable Object epoch;

  private boolean isSmall;

  /** Read within the gate, and replaced while it is closed. */
  private Generation generation;

  /** Makes an empty trie. */
  public Trie(Shape shape) {
    this(emptyRoot(new Generation()), 0, shape);
  }

  /** Makes a trie that owns the nodes of its root's generation. */
  Trie(Node root, long size, Shape shape) {
    this(root, size, shape, root.generation);
  }

  private Trie(Node root, long size, Shape shape, Generation generation) {
    this.anchor = new Anchor(root);
    this.shape = shape;
    this.gate = new WriteGate(size);
    this.generation = generation;
    this.isSmall = shape.isSmallTree(size);
  }

  static BorderNode emptyRoot(Generation generation) {
    return BorderNode.empty(generation, Keys.EMPTY, Slices.MIN, Slices.MAX);
  }

  @Override
  public long size() {
    gate.finishRemovals();
    return gate.size();
  }

  @Override
  public boolean isEmpty() {
    return !gate.showsEntries() && Emptiness.of(this);
  }

  @Override
  public Trie<V> toRead() {
    return this;
  }

  /** Freezes every node, and returns a second trie that shares them. */
  public Trie<V> fork() {
    Generation next = new Generation();
    return gate.whileClosed(
        size -> {
          generation = next;
          return new Trie<>(root(), size, shape, new Generation());
        });
  }

  @Override
  public @Nullable V get(byte[] key) {
    ThreadCursors cursors = cursors();
    return typed(cursors != null ? cursors.get(key) : Descent.find(anchor, null, key, null));
  }

  /** Sets {@code key} to {@code value}, or removes it for null, and returns what it had. */
  @SuppressWarnings("unchecked") // Only a V is ever stored, and a call to cast it could fail.
  public @Nullable V set(byte[] key, @Nullable V value) {
    return (V) exchange(key, ANY, value);
  }

  /** Like {@link #set}, if the key has the value {@code expected}. */
  public boolean compareAndSet(byte[] key, @Nullable V expected, @Nullable V value) {
    return exchange(key, expected, value) == expected;
  }

  /**
   * This holds locks, so it needs a compiled frame of its own, as {@link OutOfLine} explains. A
   * call through there would add a twelfth to a sorted put. Instead this method is longer than the
   * 325 bytes that the compiler inlines, and a test keeps it so.
   */
  private @Nullable Object exchange(byte[] key, @Nullable Object expected, @Nullable Object value) {
    ThreadCursors cursors = cursors();
    // The search comes first, while the stores of the last write are still on their way to memory.
    Frame first = cursors != null ? cursors.seek(key) : seekFromAnchor(key);
    if (cursors != null && first == cursors.descentEnd && first.index < 0) {
      first.consume(Prefetch.forInsert(first.leaf(), ~first.index, key));
    }
    Stripe stripe = gate.enter(cursors != null ? cursors.stripe : null);
    if (cursors != null && stripe != cursors.stripe) {
      cursors.stripe = stripe;
    }
    int added = 0;
    try {
      for (Frame at = first; ; at = retry(cursors, at, key)) {
        Object found = at.index >= 0 ? at.leaf().value(at.index) : null;
        if ((expected != ANY && found != expected) || found == value) {
          if (at.isCurrent()) {
            return found;
          }
        } else if (isReady(at) && tryWrite(at, key, value)) {
          added = found == null ? 1 : value == null ? -1 : 0;
          try {
            if (value == null && Rebalancer.mayShrink(at.leaf(), shape)) {
              Frame end = at;
              OutOfLine.run(() -> Rebalancer.rebalance(editor(), pathOf(cursors), end, key));
            } else if (isSmall && !shape.isSmallTree(stripe.word / Stripe.ENTRY + added)) {
              isSmall = false;
            }
          } catch (VirtualMachineError ignored) {
            // The key is written, and the caller must learn so. A later write will do the rest.
          }
          return found;
        }
      }
    } finally {
      long share = (stripe.word & Stripe.SHARE) + added * Stripe.ENTRY;
      try {
        stripe.exit(share);
      } catch (StackOverflowError e) {
        stripe.word = share;
      }
    }
  }

  private boolean isReady(Frame at) {
    return at.node.generation == generation && (at.index >= 0 || !at.leaf().isFull(shape));
  }

  private Frame seekFromAnchor(byte[] key) {
    Frame end = new Frame(anchor, Versioned.FIRST_VERSION);
    Descent.find(anchor, null, key, end);
    return end;
  }

  private Frame retry(@Nullable ThreadCursors cursors, Frame at, byte[] key) {
    return OutOfLine.get(() -> makeReady(pathOf(cursors), at, key));
  }

  /** Copies or splits a node that was not ready for a write, and searches again. */
  private Frame makeReady(Path path, Frame at, byte[] key) {
    if (at.parent == null) {
      return path.restart(key);
    }
    if (!at.isCurrent() || isReady(at)) {
      return path.resume(key);
    }
    if (!at.parent.isCurrent()) {
      return path.resume(at.parent, key);
    }
    LayerEditor editor = editor();
    boolean isEdited;
    if (editor.owns(at.node)) {
      isEdited = editor.split(at, Slices.at(key, at.node.offset));
    } else {
      isEdited = editor.own(at);
    }
    return isEdited ? path.resume(key) : path.restart(key);
  }

  private Path pathOf(@Nullable ThreadCursors cursors) {
    return cursors != null ? cursors.last() : new Path(anchor);
  }

  /** Changes the border node of a frame, if nobody else has since the search. */
  boolean tryWrite(Frame at, byte[] key, @Nullable Object value) {
    BorderNode leaf = at.leaf();
    int index = at.index >= 0 ? at.index : ~at.rank(key);
    int next = Versioned.after(at.version);
    if (!leaf.tryWrite(at.version, index, key, value, shape)) {
      return false;
    }
    at.index = index >= 0 ? index : ~index;
    at.version = next;
    return true;
  }

  /** Removes the keys in {@code [from, to)} within one stay in the gate, and counts them. */
  public long removeRange(byte[] from, byte @Nullable [] to) {
    RangeRemoval removal = new RangeRemoval(this, from, to);
    gate.run(removal);
    return removal.removed;
  }

  /** Starts an operation on one key. Returns this thread's cursors, or null in a small trie. */
  @Nullable ThreadCursors cursors() {
    gate.finishRemovals();
    Hints seen = hints;
    Hints.Slot slot = nearest;
    ThreadCursors cursors = slot == null ? null : slot.cursorsOf(Thread.currentThread());
    boolean isValid = cursors != null && seen != null && cursors.layerCache == seen.layerCache;
    return isValid ? cursors : findCursors(cursors != null);
  }

  private @Nullable ThreadCursors findCursors(boolean isNearestStale) {
    Hints seen = hints;
    if (seen == null) {
      if (isSmall) {
        return null;
      }
      seen = new Hints(anchor);
      hints = seen;
    }
    ThreadCursors cursors = seen.cursors();
    Hints.Slot slot = nearest;
    if (slot == null || isNearestStale || slot.refersTo(null)) {
      nearest = cursors.slot;
    }
    return cursors;
  }

  /** Returns an editor for the current generation. The caller is within the gate. */
  LayerEditor editor() {
    return new LayerEditor(generation, shape, this::forget);
  }

  private void forget(Node retired) {
    Hints seen = hints;
    if (seen != null) {
      seen.layerCache.remove(retired);
    }
  }

  Node root() {
    return anchor.child(0);
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // Only a V is ever stored.
  static <V> @Nullable V typed(@Nullable Object value) {
    return (V) value;
  }
}
