package io.masstree.persistence.monitor;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import jdk.jfr.FlightRecorder;

/**
 * The way to the flight recorder. Nothing of that is loaded until somebody has started it, since it
 * would slow every short process, and a runtime may lack its module.
 */
final class Flight {
  private static final List<Monitor> MONITORS = new CopyOnWriteArrayList<>();

  private static volatile boolean isUsable = Monitor.canUse("jdk.jfr");

  /** Whether the periodic event is registered, which would keep the class loader alive for ever. */
  private static volatile boolean isSampling;

  private Flight() {}

  /** Returns whether events may be made, and starts the periodic one if it has not been. */
  static boolean isOn() {
    return isSampling || (isUsable && FlightRecorder.isInitialized() && startSampling());
  }

  private static synchronized boolean startSampling() {
    try {
      if (!isSampling && !MONITORS.isEmpty()) {
        FlightEvents.startSampling();
        isSampling = true;
      }
    } catch (LinkageError brokenForGood) {
      isUsable = false;
    } catch (VirtualMachineError leftToTheNextEvent) {
      // The store's own work matters more.
    }
    return isSampling;
  }

  static synchronized void add(Monitor monitor) {
    MONITORS.add(monitor);
    isOn();
  }

  static synchronized void remove(Monitor monitor) {
    MONITORS.remove(monitor);
    if (MONITORS.isEmpty() && isSampling) {
      FlightEvents.stopSampling();
      isSampling = false;
    }
  }

  /** Takes no lock, as the recorder calls it under its own. */
  static List<Monitor> monitors() {
    return MONITORS;
  }
}
