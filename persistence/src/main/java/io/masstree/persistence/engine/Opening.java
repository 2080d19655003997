package io.masstree.persistence.engine;

import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.commit.Headroom;
import io.masstree.persistence.io.MeteredDisk;
import io.masstree.persistence.monitor.Meters;
import io.masstree.persistence.page.PageFile;
import io.masstree.persistence.page.PageOptions;
import io.masstree.persistence.tree.NodeCache;
import java.nio.file.Path;

/** One opening of a store: what its engine is made with, and the steps up to its recovery. */
public final class Opening {
  final StoreOptions options;
  final Tuning tuning;
  final Resources resources;
  final Meters meters;
  final boolean paged;

  private Opening(Path path, StoreOptions options, Tuning tuning, Resources resources) {
    this.options = options;
    this.tuning = tuning;
    this.resources = resources;
    this.meters = new Meters(path);
    this.paged = options.mode() == StoreOptions.Mode.PAGED;
  }

  /** Opens or creates a store, and recovers it. A failure leaves nothing open. */
  public static Engine open(
      StoreDirectory directory, StoreOptions options, Tuning tuning, Resources resources) {
    Headroom.requireStack();
    Path path = directory.path();
    Opening opening = new Opening(path, options, tuning, resources);
    Engine engine =
        opening.open(new StoreDirectory(new MeteredDisk(directory.disk(), opening.meters), path));
    try {
      engine.start(options.jmxName().orElse(null));
      return engine;
    } catch (RuntimeException | Error e) {
      engine.close();
      throw e;
    }
  }

  private Engine open(StoreDirectory directory) {
    directory.prepareToOpen(options.createIfMissing());
    NodeCache cache =
        paged
            ? NodeCache.in(resources.cache())
            : NodeCache.ofInteriorNodesIn(resources.cache(), options.cacheBytes());
    PageOptions pageOptions = new PageOptions(cache, options.compression(), tuning.fileBytes());
    PageFile pages =
        options.readOnly()
            ? PageFile.openReadOnly(directory.disk(), directory.path(), pageOptions)
            : PageFile.open(directory.disk(), directory.path(), pageOptions);
    try {
      return recover(directory, pages);
    } catch (RuntimeException | Error e) {
      pages.close();
      if (!paged && e instanceof OutOfMemoryError full) {
        throw Residence.refusal(directory.path(), full);
      }
      throw e;
    }
  }

  private Engine recover(StoreDirectory directory, PageFile pages) {
    if (!paged) {
      Residence.requireRoom(directory.path(), pages.current().catalog());
    }
    return options.readOnly()
        ? ReadOnlyEngine.recover(directory, pages, this)
        : WritableEngine.recover(new StoreDirectory(pages.disk(), directory.path()), pages, this);
  }
}
