package io.masstree.merkle;

import io.masstree.merkle.trie.Hasher;
import io.masstree.merkle.trie.Node;
import io.masstree.merkle.trie.Node.Branch;
import io.masstree.merkle.trie.Node.Stub;
import io.masstree.merkle.trie.NodeReader;
import io.masstree.merkle.trie.NodeWriter;
import io.masstree.merkle.trie.Pager;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the pages of a stored trie, and collects those that an update changes. */
final class StoredPages implements Pager {
  private final String map;
  private final Function<byte[], byte @Nullable []> stored;
  private final Hasher hasher;
  private final List<byte[]> keys = new ArrayList<>();
  private final List<byte @Nullable []> pages = new ArrayList<>();
  private final List<StoredPages> forks = new ArrayList<>();
  private long growth;

  /** Makes a pager that reads through {@code stored}, which must be thread-safe. */
  StoredPages(String map, Function<byte[], byte @Nullable []> stored, Hasher hasher) {
    this.map = map;
    this.stored = stored;
    this.hasher = hasher;
  }

  @Override
  public Branch open(Stub stub, byte[] path, int depth) {
    byte[] page = stored.apply(Layout.pageKey(path, depth));
    if (page == null) {
      throw new StaleTrieException(map, "a page at depth " + depth + " is missing");
    }
    try {
      return NodeReader.page(hasher, page, stub, path, depth, Layout.PAGE_LEVELS);
    } catch (IllegalArgumentException e) {
      throw new StaleTrieException(
          map, "a page at depth " + depth + " is wrong, as " + e.getMessage());
    }
  }

  @Override
  public Node close(Node before, Node after, byte[] path, int depth) {
    if (!Layout.startsPage(depth)) {
      return after;
    }
    boolean hadPage = before instanceof Stub;
    if (after instanceof Branch branch) {
      add(Layout.pageKey(path, depth), NodeWriter.page(branch));
      growth += hadPage ? 0 : 1;
      return branch.toStub();
    } else if (hadPage) {
      add(Layout.pageKey(path, depth), null);
      growth--;
    }
    return after;
  }

  private void add(byte[] key, byte @Nullable [] page) {
    keys.add(key);
    pages.add(page);
  }

  @Override
  public Pager fork() {
    StoredPages fork = new StoredPages(map, stored, hasher.fork());
    forks.add(fork);
    return fork;
  }

  /** Returns the number of pages added, less the number removed. */
  long growth() {
    return growth + forks.stream().mapToLong(StoredPages::growth).sum();
  }

  /** Passes on the changed pages, nearly in key order. */
  void writeTo(Records records) {
    for (int i = 0; i < keys.size(); i++) {
      records.write(keys.get(i), pages.get(i));
    }
    for (int i = forks.size() - 1; i >= 0; i--) {
      forks.get(i).writeTo(records);
    }
  }
}
