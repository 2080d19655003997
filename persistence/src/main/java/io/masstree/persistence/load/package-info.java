/**
 * The bulk loader.
 *
 * <p>A load starts on the guess that its input is sorted and its map empty. Entries then pass
 * through a {@code PageFeed}, whose thread builds pages while the caller reads on. If the guess
 * fails, or the input stalls, the feed retreats: it turns its pages into a sorted run and abandons
 * them, which frees the store for others. The rest goes to an {@code ExternalSort}, and at the
 * commit the merged runs pass through a second feed.
 *
 * <p>Every stage keeps equal keys in the order of their arrival. Only the feed's one merge changes
 * the store, so a load is atomic, and temporary files need no sync.
 */
@NullMarked
package io.masstree.persistence.load;

import org.jspecify.annotations.NullMarked;
