package io.masstree.persistence.monitor;

import io.masstree.persistence.StoreMetrics;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shows an open store's metrics to the flight recorder, and to JMX if it has a name for that. */
public final class Monitor {
  final Path store;
  final Supplier<StoreMetrics> metrics;
  private @Nullable MetricsBean bean;

  public Monitor(Path store, Supplier<StoreMetrics> metrics) {
    this.store = store;
    this.metrics = metrics;
  }

  /** Returns whether the runtime has one of the JDK's modules, which are all optional here. */
  static boolean canUse(String module) {
    Module found = ModuleLayer.boot().findModule(module).orElse(null);
    return found != null && Monitor.class.getModule().canRead(found);
  }

  /** Starts to show them, or throws {@link IllegalArgumentException} if the name is taken. */
  public synchronized void start(@Nullable String jmxName) {
    Flight.add(this);
    if (jmxName != null) {
      if (!canUse("java.management")) {
        throw new UnsupportedOperationException("jmxName needs the module java.management");
      }
      bean = MetricsBean.register(jmxName, metrics);
    }
  }

  /** It is repeatable. */
  public synchronized void stop() {
    Flight.remove(this);
    if (bean != null) {
      bean.unregister();
      bean = null;
    }
  }
}
