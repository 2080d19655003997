package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.LoadSink.Duplicates;
import io.masstree.cli.format.Input;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Report;
import io.masstree.cli.format.source.Sink;
import io.masstree.cli.text.Escapes;
import io.masstree.persistence.BulkLoadException;
import io.masstree.persistence.Store;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "load",
    description = "Load files into a map, all or nothing. Creates the store and map if need be.")
final class LoadCommand implements Subcommand {
  @Mixin private final StoreArgument store = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();
  @Mixin private final InputOptions input = new InputOptions();
  @Mixin private final CompressionOption compression = new CompressionOption();

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "A file, which may be compressed, or - for standard input.")
  private List<Path> paths = List.of();

  @Option(
      names = "--on-duplicate",
      paramLabel = "WHICH",
      description = {
        "last (the default), first or error. The map's own entries come first.",
        "keep fills a multimap with every value."
      })
  private @Nullable Duplicates onDuplicate;

  @Option(names = "--sorted", description = "Refuse keys that are not in byte order.")
  private boolean sorted;

  @Option(
      names = "--dry-run",
      description = "Show how the files would be read and their first entries, and write nothing.")
  private boolean dryRun;

  @Override
  public Exit run(Streams streams) {
    long start = System.nanoTime();
    input.check();
    store.check();
    List<InputFile> files = InputFile.all(paths, streams.in());
    if (dryRun) {
      files.forEach(file -> preview(file, streams));
      streams.note("nothing was written, and keys were not compared with each other or the map's");
      return Exit.SUCCESS;
    }
    LoadSummary summary = new LoadSummary();
    store.compressing(compression).writeOrCreate(opened -> load(files, opened, summary, streams));
    summary.lines(Duration.ofNanos(System.nanoTime() - start)).forEach(streams::note);
    return Exit.SUCCESS;
  }

  private Exit load(List<InputFile> files, Store opened, LoadSummary summary, Streams streams) {
    try (LoadProgress progress = new LoadProgress(streams, InputFile.totalBytes(files));
        LoadSink sink = new LoadSink(opened, map.name(), onDuplicate, sorted, progress::merged)) {
      for (int index = 0; index < files.size(); index++) {
        InputFile file = files.get(index);
        sink.startFile(index);
        summary.add(file.name(), read(file, sink, progress));
      }
      progress.expectRows(summary.entries());
      summary.conclude(sink.commit(), sink.keepsRepeatedKeys(), onDuplicate == Duplicates.FIRST);
      return Exit.SUCCESS;
    } catch (BulkLoadException refused) {
      throw explain(refused, files);
    }
  }

  private void preview(InputFile file, Streams streams) {
    Preview preview = new Preview(input.isHex(), onDuplicate == Duplicates.KEEP);
    Report report;
    try (LoadProgress progress = new LoadProgress(streams, InputFile.totalBytes(List.of(file)))) {
      report = read(file, preview, progress);
    }
    LoadSummary.ofDryRun(file.name(), report).forEach(streams::note);
    preview.print(streams.out());
  }

  private Report read(InputFile file, Sink sink, LoadProgress progress) {
    try (InputStream in = progress.watch(file.open())) {
      return Input.read(file.name(), in, input, sink, progress::unpacked);
    } catch (IOException unreadable) {
      throw file.refuse(unreadable);
    }
  }

  private CommandException explain(BulkLoadException refused, List<InputFile> files) {
    byte[] key = refused.key();
    String problem =
        switch (refused.reason()) {
          case OUT_OF_ORDER -> "is out of order; --sorted needs byte order, as LC_ALL=C sort gives";
          case DUPLICATE -> "is a duplicate (--on-duplicate error)";
          case ALREADY_IN_MAP -> "is a duplicate of one in the map (--on-duplicate error)";
        };
    return CommandException.badInput(
        files.get(LoadSink.fileOf(refused.position())).name()
            + ", line "
            + LoadSink.lineOf(refused.position())
            + ": the key "
            + Escapes.quote(input.isHex() ? HexFormat.of().formatHex(key).getBytes(UTF_8) : key)
            + " "
            + problem);
  }
}
