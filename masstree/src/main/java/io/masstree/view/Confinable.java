package io.masstree.view;

import org.jspecify.annotations.Nullable;

/** A cursor that wants to know which keys a view can show of those that it passes. */
public interface Confinable {
  /** Promises to disregard the keys below {@code from}, and those from {@code to} on. */
  void confine(byte[] from, byte @Nullable [] to);
}
