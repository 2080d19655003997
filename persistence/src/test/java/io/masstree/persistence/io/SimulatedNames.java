package io.masstree.persistence.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** Which simulated file has which name: as programs see it, and as a power loss may leave it. */
final class SimulatedNames {
  /** A create has no {@code from}, and a delete no {@code to}. */
  private record Move(Path from, Path to, SimulatedContents file) {
    Path directory() {
      return (from != null ? from : to).getParent();
    }

    void applyTo(Map<Path, SimulatedContents> names) {
      if (from != null) {
        names.remove(from, file);
      }
      if (to != null) {
        names.put(to, file);
      }
    }
  }

  private final Map<Path, SimulatedContents> visible = new TreeMap<>();
  private final Map<Path, SimulatedContents> durable = new TreeMap<>();
  private final List<Move> unsynced = new ArrayList<>();

  Map<Path, SimulatedContents> files() {
    return visible;
  }

  void move(Path from, Path to, SimulatedContents file) {
    Move move = new Move(from, to, file);
    move.applyTo(visible);
    unsynced.add(move);
  }

  void sync(Path directory) {
    unsynced.stream().filter(m -> m.directory().equals(directory)).forEach(m -> m.applyTo(durable));
    unsynced.removeIf(move -> move.directory().equals(directory));
  }

  SimulatedNames copy() {
    Map<SimulatedContents, SimulatedContents> copies = new HashMap<>();
    UnaryOperator<SimulatedContents> copyOf =
        file -> copies.computeIfAbsent(file, SimulatedContents::copy);
    SimulatedNames copy = new SimulatedNames();
    visible.forEach((path, file) -> copy.visible.put(path, copyOf.apply(file)));
    durable.forEach((path, file) -> copy.durable.put(path, copyOf.apply(file)));
    unsynced.forEach(m -> copy.unsynced.add(new Move(m.from, m.to, copyOf.apply(m.file))));
    return copy;
  }

  SimulatedNames afterPowerLoss(Random random) {
    Map<Path, SimulatedContents> names = new HashMap<>(durable);
    for (Move move : unsynced) {
      if (random.nextBoolean()) {
        move.applyTo(names);
      }
    }
    SimulatedNames survivor = new SimulatedNames();
    new TreeMap<>(names)
        .forEach((path, file) -> survivor.visible.put(path, file.afterPowerLoss(random)));
    survivor.durable.putAll(survivor.visible);
    return survivor;
  }
}
