package io.masstree.persistence.commit;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries the result of a step out of a method that runs steps without one. */
final class Result<T> implements Runnable {
  private final Supplier<T> step;
  private @Nullable T value;

  Result(Supplier<T> step) {
    this.step = step;
  }

  @Override
  public void run() {
    value = step.get();
  }

  T get() {
    return Objects.requireNonNull(value);
  }
}
