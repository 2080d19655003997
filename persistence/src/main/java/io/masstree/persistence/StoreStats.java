package io.masstree.persistence;

/**
 * The sizes of a store.
 *
 * @param maps the number of maps
 * @param entries the sum of their sizes
 * @param checkpoint the number of the checkpoint in use
 * @param pageFileBytes the length of the page file
 * @param freeBytes the part of the page file that later checkpoints can reuse
 * @param logBytes the amount of log that the next checkpoint will cover
 * @param checkpointBytesWritten the bytes written to the page file since the store was opened
 */
public record StoreStats(
    int maps,
    long entries,
    long checkpoint,
    long pageFileBytes,
    long freeBytes,
    long logBytes,
    long checkpointBytesWritten) {}
