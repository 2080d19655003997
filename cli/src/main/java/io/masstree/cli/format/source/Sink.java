package io.masstree.cli.format.source;

import io.masstree.cli.text.Span;
import io.masstree.collections.MapKind;

/** Receives the entries of a file. */
public interface Sink {
  /** Takes the entry that starts in {@code line}. The spans are valid only during the call. */
  void accept(long line, Span key, Span value);

  /** Returns whether a key may come with several values, so that repeats are no sign of a slip. */
  default boolean keepsRepeatedKeys() {
    return false;
  }

  /** Hears that the entries that follow are the dump of a map of this kind. */
  default void expect(MapKind kind) {
    throw new Refusal("and an ordinary map cannot hold that");
  }

  /** Why a sink does not take an entry or a kind. */
  final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Refusal(String problem) {
      super(problem);
    }
  }
}
