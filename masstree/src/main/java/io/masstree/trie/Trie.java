package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Keys;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.OutOfLine;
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
public final class Trie<V> {
  /** As the expected value of a write, matches whatever is there. */
  private static final Object ANY = new Object();

  final Anchor anchor;
  final Shape shape;
  final Shortcuts shortcuts = new Shortcuts();
  final WriteGate gate;

  private final ThreadCursors cursors;

  /** Edits for the current generation. Read within the gate, and replaced while it is closed. */
  private LayerEditor editor;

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
    this.cursors = new ThreadCursors(anchor, shortcuts);
    this.gate = new WriteGate(size);
    this.editor = new LayerEditor(generation, shape, shortcuts::remove);
  }

  static BorderNode emptyRoot(Generation generation) {
    return BorderNode.empty(generation, Keys.EMPTY, Slices.MIN, Slices.MAX);
  }

  /** Returns the number of entries. */
  public long size() {
    gate.finishRemovals();
    return gate.size();
  }

  /** Freezes every node, and returns a second trie that shares them. */
  public Trie<V> fork() {
    LayerEditor next = new LayerEditor(new Generation(), shape, shortcuts::remove);
    return gate.whileClosed(
        size -> {
          editor = next;
          return new Trie<>(root(), size, shape, new Generation());
        });
  }

  /** Returns the value of {@code key}, or null. */
  public @Nullable V get(byte[] key) {
    gate.finishRemovals();
    PermanentCursor cursor = cursor();
    for (Frame at = cursor.seek(key); ; at = cursor.resume(key)) {
      Object value = at.index >= 0 ? at.leaf().value(at.index) : null;
      if (at.isCurrent()) {
        return typed(value);
      }
    }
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
    PermanentCursor cursor = cursor();
    // The search comes first, while the stores of the last write are still on their way to memory.
    Frame first = cursor.seek(key);
    Stripe stripe = gate.enter(cursor.stripe);
    if (stripe != cursor.stripe) {
      cursor.stripe = stripe;
    }
    int added = 0;
    try {
      for (Frame at = first; ; at = retry(cursor, at, key)) {
        Object found = at.index >= 0 ? at.leaf().value(at.index) : null;
        if ((expected != ANY && found != expected) || found == value) {
          if (at.isCurrent()) {
            return found;
          }
        } else if (isReady(at) && tryWrite(at, key, value)) {
          added = found == null ? 1 : value == null ? -1 : 0;
          try {
            if (value == null && Tidier.isSmall(at.node, shape)) {
              Frame end = at;
              OutOfLine.run(() -> Tidier.tidy(editor, cursor, end, key));
            }
          } catch (VirtualMachineError ignored) {
            // The key is removed, and the caller must learn so. A later removal will tidy.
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
    return at.node.generation == editor.generation && (at.index >= 0 || !at.leaf().isFull(shape));
  }

  private Frame retry(Path path, Frame at, byte[] key) {
    return OutOfLine.get(() -> prepare(path, at, key));
  }

  /** Copies or splits a node that was not ready for a write, and searches again. */
  private Frame prepare(Path path, Frame at, byte[] key) {
    boolean progressed =
        !at.isCurrent()
            || isReady(at)
            || (editor.owns(at.node)
                ? editor.split(at, Slices.at(key, at.node.offset))
                : editor.own(at));
    return progressed ? path.resume(key) : path.restart(key);
  }

  /** Changes the border node of a frame, if nobody else has since the search. */
  boolean tryWrite(Frame at, byte[] key, @Nullable Object value) {
    BorderNode leaf = at.leaf();
    int index = at.index >= 0 ? at.index : ~leaf.rank(key, ~at.index);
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

  /** Returns this thread's permanent cursor. */
  PermanentCursor cursor() {
    return cursors.get();
  }

  LayerEditor editor() {
    return editor;
  }

  Node root() {
    return anchor.child(0);
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // Only a V is ever stored.
  static <V> @Nullable V typed(@Nullable Object value) {
    return (V) value;
  }
}
