package io.masstree.bordernode;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * Calls that the JIT compiler cannot inline, for the rare steps of a hot method.
 *
 * <p>It inlines any call that was made a hundred times. With splits and new layers inlined, put
 * takes a third of a second to compile, and again after each branch that is taken for the first
 * time. Meanwhile puts run at half speed, or less if the compiler shares their core.
 *
 * <p>They also keep locks safe from a full heap. The compiler optimises objects away, and has to
 * make them after all when an error passes. If there is no room, the JVM drops the whole compiled
 * frame without running its {@code finally} blocks. So a method that holds a lock gets a frame of
 * its own, apart from its callers and from the steps that make short-lived objects.
 */
public final class OutOfLine {
  @SuppressWarnings("FieldCanBeFinal") // The compiler would see through a constant.
  private static MethodHandle apply = applyHandle();

  private OutOfLine() {}

  /** Returns the result of {@code step}, for which a method reference allocates nothing. */
  @SuppressWarnings("unchecked")
  public static <A, B, R> R call(BiFunction<A, B, R> step, A first, B second) {
    try {
      return (R) (Object) apply.invokeExact(step, (Object) first, (Object) second);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("a function throws no checked exception", e);
    }
  }

  /** Returns the result of {@code step}. */
  public static <R> R get(Supplier<R> step) {
    return call((supplier, unused) -> supplier.get(), step, step);
  }

  /** Runs {@code step}. */
  public static void run(Runnable step) {
    call(
        (runnable, unused) -> {
          runnable.run();
          return runnable;
        },
        step,
        step);
  }

  private static MethodHandle applyHandle() {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(BiFunction.class, "apply", MethodType.genericMethodType(2));
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }
}
