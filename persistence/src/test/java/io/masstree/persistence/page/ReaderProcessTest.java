package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.CACHE;
import static io.masstree.persistence.page.Pages.MAP;
import static io.masstree.persistence.page.Pages.commit;
import static io.masstree.persistence.page.Pages.fill;
import static io.masstree.persistence.page.Pages.tree;
import static io.masstree.persistence.page.Pages.value;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.io.ChildProcess;
import io.masstree.persistence.io.Disk;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ReaderProcessTest {
  private static final int KEYS = 10_000;

  @TempDir Path directory;

  /** Opens the store, and verifies its checkpoint again at each line of input. */
  static final class Reader {
    public static void main(String[] arguments) throws IOException {
      BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      try (PageFile pages = PageFile.openReadOnly(Disk.real(), Path.of(arguments[0]), 0)) {
        for (String line = commands.readLine(); line != null; line = commands.readLine()) {
          if (line.equals("refresh")) {
            pages.refresh();
          }
          Cursor<byte[]> cursor = tree(pages.current()).cursor();
          int version = (int) pages.current().logPosition();
          int right = 0;
          while (cursor.next() && Arrays.equals(cursor.value(), value(right, version))) {
            right++;
          }
          System.out.println(right + " keys of version " + version);
        }
      }
    }
  }

  @Test
  void aReaderProcessReadsItsFilesUntilItRefreshesAlthoughTheyAreDeleted() throws Exception {
    try (PageFile pages = Pages.open(Disk.real(), directory, CACHE);
        ChildProcess reader = startAfterFirstVersion(pages)) {

      assertThat(reader.ask("read")).isEqualTo(KEYS + " keys of version 1");
      overwriteTimes(pages, 5);
      assertThat(reader.ask("read")).isEqualTo(KEYS + " keys of version 1");
      assertThat(reader.ask("refresh")).isEqualTo(KEYS + " keys of version 6");
      overwriteTimes(pages, 3);
      assertThat(reader.ask("read")).isEqualTo(KEYS + " keys of version 6");
      commit(pages, update -> update.drop(MAP));
      assertThat(Disk.real().list(directory)).containsExactly("lock", "pages");
      assertThat(reader.ask("read")).isEqualTo(KEYS + " keys of version 6");
    }
  }

  private ChildProcess startAfterFirstVersion(PageFile pages) throws IOException {
    overwriteTimes(pages, 1);
    return ChildProcess.start(Reader.class, directory);
  }

  private static void overwriteTimes(PageFile pages, int times) {
    for (int i = 0; i < times; i++) {
      fill(pages, KEYS, (int) pages.current().logPosition() + 1);
    }
  }
}
