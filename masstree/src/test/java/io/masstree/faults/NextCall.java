package io.masstree.faults;

import java.util.ArrayList;
import java.util.List;

/** The calls that could see half of a removal of all keys but the first. */
enum NextCall {
  GET,
  REMOVE,
  SIZE,
  SNAPSHOT,
  STEP,
  SEEK,
  LAST,
  VALUES,
  STATS;

  /** Makes the call, and returns whether its answer is as after the whole removal. */
  boolean findsRemoved(Subject subject) {
    byte[] last = subject.model.lastKey();
    return switch (this) {
      case GET -> subject.tree.get(last) == null;
      case REMOVE -> {
        subject.model.remove(last);
        yield subject.tree.remove(last) == null;
      }
      case SIZE -> subject.tree.size() == 1;
      case SNAPSHOT -> subject.tree.snapshot().size() == 1;
      case STEP -> !subject.cursor.next();
      case SEEK -> !subject.cursor.seek(last);
      case LAST -> subject.cursor.last() && subject.cursor.value() == 0;
      case VALUES -> {
        List<Integer> values = new ArrayList<>();
        subject.tree.forEachValue(values::add);
        yield values.size() == 1;
      }
      case STATS -> subject.tree.stats().entries() == 1;
    };
  }
}
