package io.masstree.cli.format.source;

import io.masstree.cli.text.Span;

/** Receives the entries of a file. */
public interface Sink {
  /** Takes the entry that starts in {@code line}. The spans are valid only during the call. */
  void accept(long line, Span key, Span value);
}
