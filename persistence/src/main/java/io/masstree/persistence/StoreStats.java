package io.masstree.persistence;

/**
 * The sizes of a store.
 *
 * @param maps the number of maps
 * @param entries the sum of their sizes
 * @param checkpoint the number of the checkpoint in use
 * @param pageFileBytes the length of the page file and the data files
 * @param freeBytes the part of those files that the checkpoint does not need
 * @param logBytes the amount of log that the next checkpoint will cover
 * @param checkpointBytesWritten the bytes written to those files since the store was opened
 */
public record StoreStats(
    int maps,
    long entries,
    long checkpoint,
    long pageFileBytes,
    long freeBytes,
    long logBytes,
    long checkpointBytesWritten) {}
