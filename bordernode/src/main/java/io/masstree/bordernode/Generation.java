package io.masstree.bordernode;

/**
 * The life of one tree between two snapshots, known by its identity. A tree changes in place only
 * the nodes of its current generation. All others are frozen, and may be shared.
 */
public final class Generation {}
