package io.masstree.persistence;

/**
 * How a store's last checkpoint lies on the disk. Each map is a B+-tree under a stack of strata:
 * sorted arrays of later changes, which are merged in the background.
 *
 * @param format the version of the file format
 * @param dataFiles the number of data files
 * @param strata the number of strata, each counted once however many maps share it
 * @param tallestStack the most strata that any one map has
 * @param strataEntries the puts and tombstones in the strata
 * @param bytesWritten all that checkpoints, merges, loads and compactions have ever written to the
 *     data files
 */
public record StoreLayout(
    int format,
    int dataFiles,
    int strata,
    int tallestStack,
    long strataEntries,
    long bytesWritten) {}
