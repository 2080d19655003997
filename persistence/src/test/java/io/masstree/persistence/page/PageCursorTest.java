package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.assertFilled;
import static io.masstree.persistence.page.Pages.fill;
import static io.masstree.persistence.page.Pages.key;
import static io.masstree.persistence.page.Pages.newDisk;
import static io.masstree.persistence.page.Pages.tree;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.Cursor;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.tree.PageTree;
import java.util.List;
import org.junit.jupiter.api.Test;

class PageCursorTest {
  private final SimulatedDisk disk = newDisk();
  private final PageFile pages = Pages.open(disk);

  @Test
  void turnsRoundAfterRunningOffEitherEnd() {
    Cursor<byte[]> cursor = tree(fill(pages, 1000, 0)).cursor();
    assertThat(cursor.seek(key(1000))).isFalse();
    assertThat(cursor.next()).isFalse();
    assertThatIllegalStateException().isThrownBy(cursor::key);
    assertThat(cursor.previous()).isTrue();
    assertThat(cursor.key()).isEqualTo(key(999));
    assertThat(cursor.seekLower(key(0))).isFalse();
    assertThat(cursor.previous()).isFalse();
    assertThat(cursor.next()).isTrue();
    assertThat(cursor.key()).isEqualTo(key(0));
  }

  @Test
  void findsNothingInAnEmptyTree() {
    Cursor<byte[]> cursor = PageTree.empty().cursor();
    assertThat(List.of(cursor.next(), cursor.previous(), cursor.seek(key(0)), cursor.last()))
        .containsOnly(false);
    assertThatIllegalStateException().isThrownBy(cursor::value);
  }

  @Test
  void skipsNothingAfterAFailedRead() {
    Cursor<byte[]> cursor = tree(fill(pages, 2000, 0)).cursor();
    cursor.first();
    int failures = 0;
    for (int i = 1; i < 2000; i++) {
      disk.failReads(true);
      if (catchThrowable(cursor::next) instanceof StoreException) {
        failures++;
        disk.failReads(false);
        cursor.next();
      }
      assertThat(cursor.key()).isEqualTo(key(i));
    }
    assertThat(failures).isGreaterThan(3);
  }

  @Test
  void changingAReturnedArrayChangesNothing() {
    PageTree tree = tree(fill(pages, 10, 0));
    Cursor<byte[]> cursor = tree.cursor();
    cursor.first();
    cursor.key()[0] = 0;
    cursor.value()[0] = 0;
    tree.get(key(0))[1] = 0;
    assertThat(cursor.key()).isEqualTo(key(0));
    assertFilled(tree, 10, 0);
  }
}
