package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.Masstree;
import io.masstree.cli.format.Input;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.persistence.StoreOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Loads the classes that a command is going to need, on a second core while the arguments are
 * parsed. Those two steps are most of a short command's time.
 */
final class Warmup extends Thread {
  private final boolean forLoad;

  Warmup(String[] args) {
    super("masstree-warmup");
    this.forLoad = args.length > 0 && args[0].equals("load");
    setDaemon(true);
  }

  @Override
  public void run() {
    Masstree.create();
    StoreOptions.defaults();
    if (forLoad) {
      byte[] list = "https://example.org/a\nhttps://example.org/b\n".getBytes(UTF_8);
      try {
        Input.read(
            "",
            new ByteArrayInputStream(list),
            new InputOptions(),
            (line, key, value) -> {},
            (bytes, total) -> {});
      } catch (IOException impossible) {
        throw new UncheckedIOException(impossible);
      }
    }
  }

  /** Waits for the end, as two threads that initialise the same classes can deadlock. */
  void finish() {
    try {
      join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
