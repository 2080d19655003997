package io.masstree.persistence.stratum;

import io.masstree.persistence.tree.ChangeSink;

/** What a checkpoint has to save of one map. */
public interface Changes {
  /** Hands over the changes. It may be asked more than once. */
  void feed(ChangeSink sink);

  /** Returns how many entries they add, or {@link Stratum#UNKNOWN} if finding out would cost. */
  long growth();

  /** Returns about how many keys they put or remove one by one, or 0 if that is not known. */
  default long expectedKeys() {
    return 0;
  }
}
