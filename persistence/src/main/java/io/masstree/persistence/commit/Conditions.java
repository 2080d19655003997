package io.masstree.persistence.commit;

import io.masstree.persistence.map.MapSlot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What must hold for a commit to be accepted: a batch's expected values, a transaction's reads. */
final class Conditions {
  private static final class Expectation {
    final MapSlot slot;
    final byte[] key;
    final byte @Nullable [] value;

    Expectation(MapSlot slot, byte[] key, byte @Nullable [] value) {
      this.slot = slot;
      this.key = key;
      this.value = value;
    }
  }

  private final List<Expectation> expectations = new ArrayList<>(1);
  @Nullable Premises premises;

  /** Why the premises did not hold when they were last tried. */
  @Nullable String conflict;

  void expect(MapSlot slot, byte[] key, byte @Nullable [] value) {
    expectations.add(new Expectation(slot, key, value));
  }

  int expectedKeys() {
    return expectations.size();
  }

  /** Returns whether all that is expected is the value that {@code write} replaces. */
  boolean expectOnlyKeyOf(Write write) {
    return expectations.size() == 1
        && expectations.get(0).slot == write.slot
        && Arrays.equals(expectations.get(0).key, write.key);
  }

  byte @Nullable [] firstExpectedValue() {
    return expectations.get(0).value;
  }

  /** Returns a map of these conditions that a bulk load or a rename is changing, or null. */
  @Nullable MapSlot obstacle() {
    for (int i = 0; i < expectations.size(); i++) {
      if (expectations.get(i).slot.isLoading()) {
        return expectations.get(i).slot;
      }
    }
    return premises == null ? null : premises.anyReadMapLoading();
  }

  /** Returns whether they hold after the commits of {@code group} that are staged. */
  boolean holdIn(Group group) {
    conflict = premises == null ? null : premises.conflict(group.timeline, group.staged());
    for (int i = 0; i < expectations.size(); i++) {
      Expectation expected = expectations.get(i);
      if (!group.holds(expected.slot, expected.key, expected.value)) {
        return false;
      }
    }
    return conflict == null;
  }
}
