package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.DIRECTORY;
import static io.masstree.persistence.page.Pages.MAP;
import static io.masstree.persistence.page.Pages.key;
import static io.masstree.persistence.page.Pages.newDisk;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.CheckReport;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.tree.Subtree;
import io.masstree.persistence.tree.TreeBuilder;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Faults that no checksum shows, because a faulty writer made them. */
class CheckerTest {
  private static final MapEntry ENTRY = new MapEntry(1, 1, 0, 1, MapSettings.DEFAULT, null);
  private static final BlockRef FAR_AWAY = new BlockRef(100, 2, 1, 0);

  private interface Forgery {
    Subtree write(TreeBuilder builder, SpaceMap space);
  }

  @Test
  void passesWhatIsSound() {
    CheckReport report = check((builder, space) -> leaf(builder, 1, 2, 3));
    assertThat(report).isEqualTo(new CheckReport(1, 3, 6, 0, List.of()));
  }

  @Test
  void findsKeysOutOfOrder() {
    assertFinds("key 2 is out of order in the leaf of map map", (b, space) -> leaf(b, 1, 3, 2));
  }

  @Test
  void findsAWrongCount() {
    assertFinds(
        "totals are wrong",
        (builder, space) -> {
          Subtree leaf = leaf(builder, 1, 2);
          return new Subtree(leaf.block(), 0, 3, leaf.leafSum(), false);
        });
  }

  @Test
  void findsALeakedPage() {
    assertFinds(
        "pages 100 to 101 are neither reachable nor free",
        (builder, space) -> {
          space.retain(FAR_AWAY);
          return leaf(builder, 1);
        });
  }

  @Test
  void findsALivePageThatIsFree() {
    assertFinds(
        "both reachable and free",
        (builder, space) -> {
          Subtree leaf = leaf(builder, 1);
          space.release(leaf.block());
          return leaf;
        });
  }

  @Test
  void findsAWrongReferenceCount() {
    assertFinds(
        "counts 2 references, and there are 1",
        (builder, space) -> {
          Subtree leaf = leaf(builder, 1);
          space.retain(leaf.block());
          return leaf;
        });
  }

  private static Subtree leaf(TreeBuilder builder, int... numbers) {
    for (int number : numbers) {
      builder.add(key(number), 0, key(number).length, new byte[0], 0, 0);
    }
    return builder.finish();
  }

  private static void assertFinds(String description, Forgery forgery) {
    assertThat(check(forgery).damage()).singleElement().asString().contains(description);
  }

  private static CheckReport check(Forgery forgery) {
    SimulatedDisk disk = newDisk();
    NewPageFile.create(
        disk,
        DIRECTORY,
        1,
        (blocks, space) -> {
          Subtree root = forgery.write(new TreeBuilder(ENTRY, blocks, space), space);
          return new Catalog(1, 0, 2, new TreeMap<>(Map.of(MAP, ENTRY.withRoot(root))));
        });
    try (PageFile pages = Pages.read(disk)) {
      return pages.check();
    }
  }
}
