package io.masstree.persistence.salvage;

import io.masstree.persistence.CheckReport;
import io.masstree.persistence.Damage;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.block.FileUsage;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.Preamble;
import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.Header;
import io.masstree.persistence.page.PageFile;
import io.masstree.persistence.page.Recount;
import io.masstree.persistence.page.StoredMap;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.stratum.StackedTree;
import io.masstree.persistence.stratum.Stratum;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.EntryReader;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageNode;
import io.masstree.persistence.tree.Subtree;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Verifies a pinned checkpoint from the disk, going on after damage. */
public final class Checker {
  private final Checkpoint checkpoint;
  private final BlockReader blocks;
  private final Set<Damage> damage = new LinkedHashSet<>();

  /** The faults that reads have met, so that each is reported for one map only. */
  private final Set<Damage> met = new HashSet<>();

  /** What the checkpoint says of its files. Only the blocks that it calls shared are remembered. */
  private SpaceMap stated = new SpaceMap();

  private boolean isStatedByCheckpoint;
  private final Map<Integer, Long> liveBytes = new TreeMap<>();
  private final Map<Long, Shared> shared = new TreeMap<>();
  private boolean readAllNodes = true;
  private String context = "";

  /** A block with several references. */
  private static final class Shared {
    final BlockRef block;
    int references;

    /** What a node says of itself, to spare reading it again, or null if it is unreadable. */
    @Nullable Branch node;

    Shared(BlockRef block) {
      this.block = block;
    }
  }

  private Checker(Checkpoint checkpoint) {
    this.checkpoint = checkpoint;
    this.blocks = checkpoint.blocks();
  }

  /** Checks the newest checkpoint. A writer may be running. */
  public static CheckReport check(PageFile pages) {
    while (true) {
      Checkpoint checkpoint = pages.pin();
      try {
        Checker checker = new Checker(checkpoint);
        checker.checkHeader();
        // The pages of a header's own blocks are written again two commits later.
        if (checker.damage.isEmpty() || !pages.refresh()) {
          return checker.checkTrees();
        }
      } finally {
        checkpoint.unpin();
      }
    }
  }

  private void checkHeader() {
    Header header = checkpoint.header();
    for (int i = 0; i < Header.COPIES; i++) {
      int copy = i;
      attempt(() -> Header.read(checkpoint.pageFile(), copy));
    }
    Catalog first = attempt(() -> header.readCatalog(blocks, header.catalog()));
    Catalog spare = attempt(() -> header.readCatalog(blocks, header.spareCatalog()));
    if (first != null
        && spare != null
        && !Arrays.equals(first.encode().array(), spare.encode().array())) {
      report(header.spareCatalog(), "the two copies of the catalog differ");
    }
    SpaceMap stored = attempt(() -> header.readSpaceMap(blocks, checkpoint.catalog()));
    isStatedByCheckpoint = stored != null;
    stated = stored != null ? stored : stated;
  }

  private CheckReport checkTrees() {
    Catalog catalog = checkpoint.catalog();
    if (!isStatedByCheckpoint) {
      stated = Recount.of(catalog, blocks, metAgainBelow -> {});
    }
    catalog.dataFiles().forEach(this::checkFile);
    long size = checkpoint.pageFile().size();
    if (catalog.reachesPageFile()
        && catalog.files().getOrDefault(DataFile.PAGE_FILE, FileUsage.NONE).length() > size) {
      damage.add(new Damage(blocks.pathOf(DataFile.PAGE_FILE), size, "the file ends too early"));
    }
    Set<Long> strata = new HashSet<>();
    catalog.maps().forEach((name, map) -> checkMap(name, map.roots(), strata));
    context = "";
    // What lies below an unreadable node would seem to have leaked.
    if (isStatedByCheckpoint && readAllNodes) {
      checkSpace();
    }
    long entries = countEntries();
    Map<Integer, FileUsage> reached = new HashMap<>();
    liveBytes.forEach((file, live) -> reached.put(file, new FileUsage(live, live)));
    long used = PageFile.usedBytes(checkpoint.header(), reached);
    long free = Math.max(0, PageFile.fileBytes(checkpoint) - used);
    long usedPages = (used + Block.PAGE_SIZE - 1) / Block.PAGE_SIZE;
    return new CheckReport(
        catalog.maps().size(), entries, usedPages, free / Block.PAGE_SIZE, List.copyOf(damage));
  }

  private void checkFile(int number, FileUsage usage) {
    attempt(
        () -> {
          DiskFile file = blocks.file(number).file();
          byte[] start = new byte[Preamble.SIZE];
          file.read(0, start, 0, start.length);
          Preamble.DATA.verify(file.path(), start);
          if (file.size() != usage.length()) {
            throw new StoreDamagedException(
                file.path(),
                Math.min(file.size(), usage.length()),
                "the file has " + file.size() + " bytes, and was written with " + usage.length());
          }
          return file;
        });
  }

  private void checkMap(String name, Roots roots, Set<Long> checkedStrata) {
    context = " of map " + name;
    checkTree(roots.base());
    for (Stratum stratum : roots.strata()) {
      if (checkedStrata.add(stratum.id)) {
        checkTree(stratum.changes);
        checkTree(stratum.ranges);
      }
    }
  }

  private void checkTree(@Nullable Subtree root) {
    if (root != null) {
      checkBranch(Branch.root(root), true);
    }
  }

  private void checkBranch(Branch branch, boolean isRoot) {
    BlockRef block = branch.subtree.block();
    Shared known = reach(block);
    Branch actual =
        known == null || known.references == 1 ? attempt(() -> inspect(branch)) : known.node;
    if (known != null) {
      known.node = actual;
    }
    if (actual == null) {
      readAllNodes = false;
      return;
    }
    if (!actual.subtree.equals(branch.subtree)) {
      report(block, "the parent's totals are wrong for the node");
    }
    if (!(isRoot || Arrays.equals(actual.low, branch.low))
        || !KeyOrder.atMost(actual.high, branch.high)) {
      report(block, "the parent gives other fences for the node");
    }
    if (!branch.admitsAllOf(actual)) {
      report(block, "the parent's filter misses keys of the leaf");
    }
  }

  /** Reads a node and all below it, and returns what its parent should say of it. */
  private Branch inspect(Branch branch) {
    Subtree subtree = branch.subtree;
    PageNode node = PageNode.read(blocks, subtree.block(), Block.Kind.ofLevel(subtree.level()));
    if (node.level != subtree.level()) {
      throw blocks.malformed(node.block, Block.Kind.INTERIOR);
    }
    if (!node.isLeaf()) {
      node.branches(node.high()).forEach(child -> checkBranch(child, false));
      return node.describe();
    }
    for (EntryReader entry = new EntryReader(node); entry.next(); ) {
      if (entry.hasLargeValue()) {
        LargeValue value = entry.largeValue();
        Shared known = reach(value.block());
        if (known == null || known.references == 1) {
          attempt(() -> blocks.value(value));
        }
      }
    }
    return node.describe();
  }

  /** Counts a reference, and returns what is known of the block if it is said to be shared. */
  private @Nullable Shared reach(BlockRef block) {
    Shared known =
        stated.references(block.address()) > 1
            ? shared.computeIfAbsent(block.address(), address -> new Shared(block))
            : null;
    if (known == null || ++known.references == 1) {
      liveBytes.merge(block.file(), (long) block.length(), Long::sum);
    }
    return known;
  }

  private void checkSpace() {
    Set<Integer> files = new TreeSet<>(stated.files().keySet());
    files.addAll(liveBytes.keySet());
    for (int file : files) {
      long counted = stated.files().getOrDefault(file, FileUsage.NONE).liveBytes();
      long actual = liveBytes.getOrDefault(file, 0L);
      if (counted != actual) {
        String fault = counted + " bytes are counted as live, and the trees reach " + actual;
        damage.add(new Damage(blocks.pathOf(file), 0, fault));
      }
    }
    for (long address : stated.sharedAddresses()) {
      Shared known = shared.get(address);
      int actual = known == null ? 0 : known.references;
      if (actual != stated.references(address)) {
        report(
            known == null ? checkpoint.header().space() : known.block,
            stated.references(address)
                + " references to a block are counted, and there are "
                + actual);
      }
    }
  }

  /** Also verifies what each stratum is said to add. A damaged map counts as its base. */
  private long countEntries() {
    long entries = 0;
    boolean isSound = damage.isEmpty();
    Set<Long> counted = new HashSet<>();
    for (StoredMap map : checkpoint.maps().values()) {
      StackedTree tree = map.tree();
      List<Stratum> strata = tree.roots().strata();
      for (int i = 0; isSound && i < strata.size() && counted.add(strata.get(i).id); i++) {
        long stated = strata.get(i).growth();
        if (stated != Stratum.UNKNOWN && stated != tree.countGrowth(i)) {
          report(
              checkpoint.header().catalog(),
              "a stratum of map " + map.name() + " has a wrong count");
        }
      }
      Long size = attempt(tree::size);
      entries += size != null ? size : tree.base().size();
    }
    return entries;
  }

  private <T> @Nullable T attempt(Supplier<T> read) {
    try {
      return read.get();
    } catch (StoreDamagedException e) {
      if (met.add(e.damage())) {
        damage.add(new Damage(e.file(), e.offset(), e.damage().description() + context));
      }
      return null;
    }
  }

  private void report(BlockRef block, String description) {
    damage.add(new Damage(blocks.pathOf(block.file()), block.offset(), description + context));
  }
}
