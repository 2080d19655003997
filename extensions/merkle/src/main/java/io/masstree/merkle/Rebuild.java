package io.masstree.merkle;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.merkle.trie.Edit;
import io.masstree.merkle.trie.Hasher;
import io.masstree.merkle.trie.Node;
import io.masstree.merkle.trie.Node.Branch;
import io.masstree.merkle.trie.NodeWriter;
import io.masstree.merkle.trie.Pager;
import io.masstree.merkle.trie.Paths;
import io.masstree.merkle.trie.TrieBuilder;
import io.masstree.persistence.MapVersion;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreMap;
import java.io.IOException;
import java.util.List;
import java.util.function.BiConsumer;

/** Works out a trie from all the entries of a map, in one scan and in bounded memory. */
final class Rebuild {
  private static final long MAX_HEAP_BYTES = 32 << 20;
  private static final int SHARE_OF_HEAP = 8;
  private static final int BYTES_PER_LEAF = 144;

  private final Hashing hashing;
  private final int capacity;
  private long entries;

  Rebuild(Hashing hashing) {
    this(hashing, defaultCapacity());
  }

  /** Makes a rebuild that holds at most {@code capacity} leaves in memory. */
  Rebuild(Hashing hashing, int capacity) {
    this.hashing = hashing;
    this.capacity = capacity;
  }

  private static int defaultCapacity() {
    long bytes = Math.min(MAX_HEAP_BYTES, Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP);
    return (int) (bytes / BYTES_PER_LEAF);
  }

  /** Returns the proof of some keys. That of none has just the root. */
  Proof prove(OrderedMap<byte[]> map, List<byte[]> keys) {
    Hasher hasher = hashing.newHasher();
    Paths paths = new Paths(Edit.ofKeys(hasher, keys));
    return new Proof(hashing, paths.cutFrom(build(map, (key, value) -> {}, paths), hasher, paths));
  }

  /** Passes on each entry and then each page, one call at a time, and returns the head. */
  Head pages(
      OrderedMap<byte[]> map,
      BiConsumer<byte[], byte[]> onEntry,
      BiConsumer<byte[], byte[]> onPage) {
    PageStream pages = new PageStream(onPage);
    Node top = build(map, onEntry, pages);
    return new Head(0, entries, pages.count(), top);
  }

  private Node build(OrderedMap<byte[]> map, BiConsumer<byte[], byte[]> onEntry, Pager pager) {
    if (!(map instanceof StoreMap stored)) {
      return scan(map, onEntry, pager);
    }
    try (MapVersion instant = stored.snapshot()) {
      return scan(MerkleMap.isMerkleMap(stored) ? new Entries(instant) : instant, onEntry, pager);
    }
  }

  private Node scan(OrderedMap<byte[]> map, BiConsumer<byte[], byte[]> onEntry, Pager pager) {
    Hasher hasher = hashing.newHasher();
    try (TrieBuilder builder = new TrieBuilder(hasher, capacity)) {
      entries = 0;
      for (Cursor<byte[]> cursor = map.cursor(); cursor.next(); entries++) {
        byte[] key = cursor.key();
        byte[] value = cursor.value();
        builder.add(Edit.of(hasher, key, value));
        onEntry.accept(key, value);
      }
      return builder.build(pager);
    } catch (IOException e) {
      throw new StoreException(
          "cannot sort the hashes in %s, which java.io.tmpdir names: %s"
              .formatted(System.getProperty("java.io.tmpdir"), e),
          e);
    }
  }

  /** Hands each finished page on, and keeps none. */
  private static final class PageStream implements Pager {
    private final BiConsumer<byte[], byte[]> onPage;
    private long count;

    PageStream(BiConsumer<byte[], byte[]> onPage) {
      this.onPage = onPage;
    }

    @Override
    public Node close(Node before, Node after, byte[] path, int depth) {
      if (Layout.startsPage(depth) && after instanceof Branch branch) {
        pass(Layout.pageKey(path, depth), NodeWriter.page(branch));
        return branch.toStub();
      }
      return after;
    }

    private synchronized void pass(byte[] key, byte[] page) {
      onPage.accept(key, page);
      count++;
    }

    synchronized long count() {
      return count;
    }
  }
}
