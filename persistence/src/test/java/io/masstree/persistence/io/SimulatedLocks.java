package io.masstree.persistence.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The locks of a simulated disk, and the notes, which end with their processes too. */
final class SimulatedLocks {
  private record Held(Object owner, Object claim, Object file, long number, boolean shared) {}

  private final List<Held> held = new ArrayList<>();
  private final Map<Object, byte[]> notes = new ConcurrentHashMap<>();

  void dropAll() {
    synchronized (held) {
      held.clear();
    }
  }

  LockFile open(Object file, Runnable onClose) {
    return new LockFile() {
      @Override
      public Lock tryExclusive(long number) {
        return claim(new Held(this, new Object(), file, number, false));
      }

      @Override
      public Lock tryShared(long number) {
        return claim(new Held(this, new Object(), file, number, true));
      }

      @Override
      public boolean isAnyHeld(long from, long to) {
        synchronized (held) {
          return held.stream()
              .anyMatch(lock -> lock.file.equals(file) && from <= lock.number && lock.number < to);
        }
      }

      @Override
      public byte[] readNote() {
        return notes.getOrDefault(file, new byte[0]).clone();
      }

      @Override
      public void writeNote(byte[] note) {
        notes.put(file, note.clone());
      }

      @Override
      public void close() {
        synchronized (held) {
          held.removeIf(lock -> lock.owner == this);
        }
        onClose.run();
      }
    };
  }

  private LockFile.Lock claim(Held wanted) {
    synchronized (held) {
      for (Held lock : held) {
        boolean same = lock.file.equals(wanted.file) && lock.number == wanted.number;
        if (same && !(lock.shared && wanted.shared)) {
          return null;
        }
      }
      held.add(wanted);
    }
    return () -> {
      synchronized (held) {
        held.remove(wanted);
      }
    };
  }
}
