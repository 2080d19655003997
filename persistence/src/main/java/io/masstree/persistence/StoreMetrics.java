package io.masstree.persistence;

/**
 * What a store has done since it was opened. Each figure is read by itself, while work goes on.
 *
 * @param commits the puts, removals, batches and transactions that changed something
 * @param syncs the syncs of the log and of the other files
 * @param syncNanos the time that those took
 * @param longestSyncNanos the time that the slowest of them took
 * @param stalls how often a writer was held up, because checkpoints or merges were behind
 * @param stallNanos the time that writers were held up
 * @param cacheHits how often a leaf was found in the page cache
 * @param cacheMisses how often a lookup or a scan had to read a leaf
 * @param cachedBytes the heap that this store takes of the cache now
 * @param bytesRead the bytes read from files
 * @param bytesWritten the bytes written to files: the log, pages, backups and a load's sorted runs
 * @param checkpoints the checkpoints that saved commits
 * @param merges the jobs that merged strata or gave space back
 * @param mergeBacklog the most strata that a map has in merges that are due. Writers are slowed
 *     from 16 on
 */
public record StoreMetrics(
    long commits,
    long syncs,
    long syncNanos,
    long longestSyncNanos,
    long stalls,
    long stallNanos,
    long cacheHits,
    long cacheMisses,
    long cachedBytes,
    long bytesRead,
    long bytesWritten,
    long checkpoints,
    long merges,
    long mergeBacklog) {}
