package io.masstree.cli;

import io.masstree.cli.text.Amounts;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code masstree rename}. */
@Command(name = "rename", description = "Rename a map, in place of any map that has the new name.")
final class RenameCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();

  @Parameters(index = "1", paramLabel = "FROM", description = "The map to rename.")
  private String source;

  @Parameters(index = "2", paramLabel = "TO", description = "Its new name.")
  private String target;

  @Override
  public Exit run(Streams streams) {
    long size;
    Optional<Long> replaced;
    try (Store store = location.openToWrite()) {
      size = MapOption.existing(store, source).size();
      replaced = store.findMap(target).filter(map -> !target.equals(source)).map(StoreMap::size);
      store.rename(source, target);
    }
    String loss = replaced.map(old -> ", in place of " + Amounts.entries(old)).orElse("");
    streams.note(
        "Renamed '" + source + "' to '" + target + "': " + Amounts.entries(size) + loss + ".");
    return Exit.SUCCESS;
  }
}
