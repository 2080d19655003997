package io.masstree.persistence.tree;

/**
 * Whose entries a node holds. Only a repair needs it, to find the leaves of a lost parent.
 *
 * @param family the id of the first map in the line of forks
 * @param mapId the map that had these entries, which its later forks share
 * @param checkpoint the checkpoint at which it had them
 */
public record Origin(long family, long mapId, long checkpoint) {}
