package io.masstree.merkle;

/**
 * One commit, as a verifier with no store can follow it.
 *
 * @param before the root just before the commit
 * @param after the root just after it
 * @param witness the proof of the changed keys under {@code before}, for {@link Proof#rootAfter}
 */
public record Transition(Root before, Root after, Proof witness) {}
