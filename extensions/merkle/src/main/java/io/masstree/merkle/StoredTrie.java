package io.masstree.merkle;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.merkle.trie.Edit;
import io.masstree.merkle.trie.Hasher;
import io.masstree.merkle.trie.Node;
import io.masstree.merkle.trie.Paths;
import io.masstree.merkle.trie.Update;
import io.masstree.persistence.StoreMap;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The trie in a stored map, for one call by one thread. Whatever does not fit together is a {@link
 * StaleTrieException}, so the caller must rule out that a commit came between its reads.
 */
final class StoredTrie {
  private static final int MOST_BYTES_SHOWN = 40;

  /** A commit that is worked out from the head {@code before}. Its last write is the new head. */
  record Plan(Head before, Root root, @Nullable Proof witness, Consumer<Records> writes) {}

  private final String name;
  private final OrderedMap<byte[]> map;
  private final Hashing hashing;
  private final Hasher hasher;
  private final Head head;

  /** Reads the head, after a look at both ends of the map. */
  StoredTrie(String name, OrderedMap<byte[]> map, Hashing hashing) {
    this.name = name;
    this.map = map;
    this.hashing = hashing;
    this.hasher = hashing.newHasher();
    Cursor<byte[]> cursor = map.cursor();
    if (!cursor.first()) {
      throw stale("it has no trie; was it cleared, or was its build cut short?");
    }
    checkEnd(cursor.key(), Layout.LABEL, "label");
    if (!Arrays.equals(cursor.value(), Layout.label(hashing).getBytes(UTF_8))) {
      throw stale("its label is not " + Layout.label(hashing));
    }
    checkEnd(cursor.last() ? cursor.key() : Layout.LABEL, Layout.HEAD, "head");
    try {
      this.head = Head.decode(hasher, cursor.value());
    } catch (IllegalArgumentException e) {
      throw stale("its head is wrong, as " + e.getMessage());
    }
  }

  private void checkEnd(byte[] key, byte[] expected, String what) {
    if (Arrays.compareUnsigned(key, Layout.LABEL) < 0
        || Arrays.compareUnsigned(key, Layout.HEAD) > 0) {
      throw stale("it has the stray key " + show(key));
    } else if (!Arrays.equals(key, expected)) {
      throw stale("its " + what + " is missing");
    }
  }

  Root root() {
    return Root.of(hasher.hashOf(head.top()));
  }

  long size() {
    return head.entries();
  }

  /** Notices records that came or went between the two ends. */
  StoredTrie counted() {
    long records = map.size();
    if (records != head.records()) {
      throw stale("it has " + records + " records, and should have " + head.records());
    }
    return this;
  }

  /** Proves some keys, after comparing each one's leaf with its entry. */
  Proof prove(List<byte[]> keys) {
    Node trie = cut(Edit.ofKeys(hasher, keys));
    for (byte[] key : keys) {
      if (!Paths.shows(trie, Edit.of(hasher, key, map.get(Layout.entryKey(key))))) {
        throw stale("the entry of the key " + show(key) + " differs from its leaf");
      }
    }
    return new Proof(hashing, trie);
  }

  private Node cut(Edit[] paths) {
    Node trie = new Paths(paths).cutFrom(head.top(), hasher, pages());
    if (!Arrays.equals(hasher.hashOf(trie), hasher.hashOf(head.top()))) {
      throw stale("its pages do not lead to its root");
    }
    return trie;
  }

  /** Works out a commit, and writes nothing. {@code edits} are those of {@code changes}. */
  Plan plan(Changes changes, Edit[] edits, boolean withWitness) {
    StoredPages pages = pages();
    Update update = new Update(hasher, pages, edits);
    Node top = update.applyTo(head.top(), 0);
    Head next =
        new Head(
            head.commits() + 1,
            head.entries() + update.growth(),
            head.pages() + pages.growth(),
            top);
    return new Plan(
        head,
        Root.of(hasher.hashOf(top)),
        withWitness ? new Proof(hashing, cut(edits)) : null,
        records -> {
          for (int i = 0; i < changes.keys.size(); i++) {
            records.write(Layout.entryKey(changes.keys.get(i)), changes.values.get(i));
          }
          pages.writeTo(records);
          records.write(Layout.HEAD, next.encode());
        });
  }

  private StoredPages pages() {
    return new StoredPages(name, map instanceof StoreMap ? map::get : this::getInTurn, hasher);
  }

  /** A transaction takes one thread at a time. */
  private synchronized byte @Nullable [] getInTurn(byte[] key) {
    return map.get(key);
  }

  /** Builds the trie of the entries anew, and compares every page. */
  Root check() {
    Head built =
        new Rebuild(hashing)
            .pages(
                new Entries(map),
                (key, value) -> {},
                (key, page) -> {
                  if (!Arrays.equals(map.get(key), page)) {
                    throw stale("the page " + show(key) + " does not follow from the entries");
                  }
                });
    Head same = new Head(head.commits(), built.entries(), built.pages(), built.top());
    if (!Arrays.equals(same.encode(), head.encode())) {
      throw stale("its head does not follow from the entries");
    }
    return counted().root();
  }

  private StaleTrieException stale(String evidence) {
    return new StaleTrieException(name, evidence);
  }

  private static String show(byte[] key) {
    String hex = HexFormat.of().formatHex(key, 0, Math.min(key.length, MOST_BYTES_SHOWN));
    return "0x" + hex + (key.length > MOST_BYTES_SHOWN ? "..." : "");
  }
}
