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
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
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

  /** Calls {@link #exchange}, which holds locks, as {@link OutOfLine} would but with no lambda. */
  @SuppressWarnings("FieldCanBeFinal") // The compiler would see through a constant.
  private static MethodHandle exchangeHandle = findExchange();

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
      Object value = valueAt(at);
      if (at.isCurrent()) {
        return typed(value);
      }
    }
  }

  /** Sets {@code key} to {@code value}, or removes it for null, and returns what it had. */
  public @Nullable V set(byte[] key, @Nullable V value) {
    return exchangeOutOfLine(key, ANY, value);
  }

  /** Like {@link #set}, if the key has the value {@code expected}. */
  public boolean compareAndSet(byte[] key, @Nullable V expected, @Nullable V value) {
    return exchangeOutOfLine(key, expected, value) == expected;
  }

  @SuppressWarnings("unchecked") // Only a V is ever stored.
  private @Nullable V exchangeOutOfLine(byte[] key, @Nullable Object expected, @Nullable V value) {
    try {
      return (V) (Object) exchangeHandle.invokeExact(this, key, expected, (Object) value);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("a write throws no checked exception", e);
    }
  }

  @SuppressWarnings("UnusedMethod") // The handle calls it.
  private @Nullable Object exchange(byte[] key, @Nullable Object expected, @Nullable Object value) {
    PermanentCursor cursor = cursor();
    // The search comes first, while the stores of the last write are still on their way to memory.
    Frame first = cursor.seek(key);
    Stripe stripe = enterGate(cursor);
    int added = 0;
    try {
      for (Frame at = first; ; at = retry(cursor, at, key)) {
        Object found = valueAt(at);
        if ((expected != ANY && found != expected) || found == value) {
          if (at.isCurrent()) {
            return found;
          }
        } else if (isReady(at) && tryWrite(at, key, value)) {
          added = found == null ? 1 : value == null ? -1 : 0;
          try {
            if (value == null && Tidier.isSmall(at.node, shape)) {
              tidy(cursor, at, key);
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

  private void tidy(Path path, Frame at, byte[] key) {
    OutOfLine.run(() -> Tidier.tidy(editor, path, at, key));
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

  private Stripe enterGate(PermanentCursor cursor) {
    Stripe stripe = gate.enter(cursor.stripe);
    if (stripe != cursor.stripe) {
      cursor.stripe = stripe;
    }
    return stripe;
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

  private static @Nullable Object valueAt(Frame at) {
    return at.index >= 0 ? at.leaf().value(at.index) : null;
  }

  private static MethodHandle findExchange() {
    MethodType type = MethodType.methodType(Object.class, byte[].class, Object.class, Object.class);
    try {
      return MethodHandles.lookup().findVirtual(Trie.class, "exchange", type);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // Only a V is ever stored.
  static <V> @Nullable V typed(@Nullable Object value) {
    return (V) value;
  }
}
