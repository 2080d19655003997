package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.DIRECTORY;
import static io.masstree.persistence.page.Pages.MAP;
import static io.masstree.persistence.page.Pages.key;
import static io.masstree.persistence.page.Pages.newDisk;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.CheckReport;
import io.masstree.persistence.Compression;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.salvage.Checker;
import io.masstree.persistence.stratum.Changes;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.stratum.StackWriter;
import io.masstree.persistence.tree.ChangeSink;
import io.masstree.persistence.tree.Origin;
import io.masstree.persistence.tree.Role;
import io.masstree.persistence.tree.Subtree;
import io.masstree.persistence.tree.TreeBuilder;
import io.masstree.persistence.tree.TreeWriter;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Faults that no checksum shows, because a faulty writer made them. */
class CheckerTest {
  private static final MapEntry ENTRY = new MapEntry(1, 1, 0, 1, MapSettings.DEFAULT, Roots.EMPTY);
  private static final Origin ORIGIN = ENTRY.originAt(1);

  @Test
  void passesWhatIsSound() {
    CheckReport report = check(writer -> base(leaf(writer, Role.BASE, 1, 2, 3)));

    assertThat(report).isEqualTo(new CheckReport(1, 3, 6, 0, List.of()));
  }

  @Test
  void findsKeysOutOfOrder() {
    assertFinds(
        "key 2 is out of order in the leaf of map map",
        writer -> base(uncheckedLeaf(writer, 'a', 'c', 'b')));
  }

  @Test
  void findsAWrongCount() {
    assertFinds(
        "totals are wrong",
        writer -> {
          Subtree leaf = leaf(writer, Role.BASE, 1, 2);
          return base(
              new Subtree(leaf.block(), Role.BASE, 0, 3, leaf.weight(), leaf.leafSum(), false));
        });
  }

  @Test
  void findsALeakedBlock() {
    assertFinds(
        "bytes are counted as live, and the trees reach",
        writer -> {
          writer.blocks().write(Block.Kind.VALUE, 1, new byte[100], 0, 100);
          return base(leaf(writer, Role.BASE, 1));
        });
  }

  @Test
  void findsAWrongReferenceCount() {
    assertFinds(
        "2 references to a block are counted, and there are 1",
        writer -> {
          Subtree leaf = leaf(writer, Role.BASE, 1);
          writer.blocks().share(leaf.block());
          return base(leaf);
        });
  }

  @Test
  void findsATombstoneInABase() {
    assertFinds(
        "malformed leaf",
        writer -> {
          TreeBuilder builder = new TreeBuilder(writer, Role.BASE, ORIGIN);
          builder.addTombstone(key(1));
          return base(builder.finish());
        });
  }

  @Test
  void findsAStratumThatAddsOtherThanItSays() {
    assertFinds(
        "a stratum of map map has a wrong count",
        writer -> {
          Changes onePutThatClaimsTwo =
              new Changes() {
                @Override
                public void feed(ChangeSink sink) {
                  sink.set(key(2), new byte[0]);
                }

                @Override
                public long growth() {
                  return 2;
                }
              };
          Roots roots = base(leaf(writer, Role.BASE, 1));
          return new StackWriter(writer, () -> 1).save(roots, ORIGIN, onePutThatClaimsTwo, -1);
        });
  }

  private static Roots base(Subtree root) {
    return new Roots(List.of(), root);
  }

  private static Subtree leaf(TreeWriter writer, Role role, int... numbers) {
    TreeBuilder builder = new TreeBuilder(writer, role, ORIGIN);
    for (int number : numbers) {
      builder.add(key(number), 0, key(number).length, new byte[0], 0, 0);
    }
    return builder.finish();
  }

  /** Writes a leaf of the base byte by byte, since a builder refuses keys that do not ascend. */
  private static Subtree uncheckedLeaf(TreeWriter writer, char... keys) {
    ByteWriter body = new ByteWriter().u8(0).u8(0).varint(ORIGIN.family()).varint(ORIGIN.mapId());
    body.varint(keys.length).sized(new byte[0]).varint(0);
    body.u32(body.size() + Integer.BYTES);
    for (char key : keys) {
      body.varints(0, 1, 0).u8(key);
    }
    BlockRef block = writer.blocks().write(Block.Kind.LEAF, 1, body.array(), 0, body.size());
    return new Subtree(block, Role.BASE, 0, keys.length, body.size(), block.checksum(), false);
  }

  private static void assertFinds(String description, Function<TreeWriter, Roots> forgery) {
    assertThat(check(forgery).damage()).singleElement().asString().contains(description);
  }

  private static CheckReport check(Function<TreeWriter, Roots> forgery) {
    SimulatedDisk disk = newDisk();
    NewPageFile.create(
        disk,
        DIRECTORY,
        1 << 20,
        Compression.NONE,
        writer -> {
          SortedMap<String, MapEntry> maps =
              new TreeMap<>(Map.of(MAP, ENTRY.with(forgery.apply(writer))));
          return new Catalog(1, 0, new Counters(1, 2, 2, 1, 0), new TreeMap<>(), maps);
        });
    try (PageFile pages = Pages.read(disk)) {
      return Checker.check(pages);
    }
  }
}
