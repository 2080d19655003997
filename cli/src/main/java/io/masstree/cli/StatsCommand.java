package io.masstree.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.masstree.cli.text.Escapes;
import io.masstree.collections.MapKind;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreLayout;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreStats;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code masstree stats}. */
@Command(name = "stats", description = "Print the sizes of a map and of its store.")
final class StatsCommand implements Subcommand {
  @Mixin private final StoreArgument location = new StoreArgument();
  @Mixin private final MapOption map = new MapOption();

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Override
  public Exit run(Streams streams) throws IOException {
    Map<String, Object> figures;
    try (Store store = location.openToRead()) {
      figures = figures(store);
    }
    if (json) {
      printJson(figures, streams.out());
    } else {
      figures.forEach(
          (name, value) ->
              streams.out().line("%-16s%s".formatted(name, Escapes.field(value.toString()))));
    }
    return Exit.SUCCESS;
  }

  private Map<String, Object> figures(Store store) {
    Map<String, Object> figures = new LinkedHashMap<>();
    // A store without a default map still has figures of its own.
    if (map.isSet() || store.findMap(map.name()).isPresent()) {
      StoreMap entries = map.existingIn(store);
      figures.put("map", map.name());
      if (MapKind.of(entries) != MapKind.PLAIN) {
        figures.put("kind", Kinds.word(entries));
      }
      figures.put("entries", Kinds.size(entries));
    }
    StoreStats stats = store.stats();
    figures.put("maps", stats.maps());
    figures.put("totalEntries", stats.entries());
    figures.put("checkpoint", stats.checkpoint());
    figures.put("pageFileBytes", stats.pageFileBytes());
    figures.put("freeBytes", stats.freeBytes());
    figures.put("logBytes", stats.logBytes());
    StoreLayout layout = store.layout();
    figures.put("format", layout.format());
    figures.put("dataFiles", layout.dataFiles());
    figures.put("strata", layout.strata());
    figures.put("tallestStack", layout.tallestStack());
    figures.put("strataEntries", layout.strataEntries());
    figures.put("bytesWritten", layout.bytesWritten());
    return figures;
  }

  private static void printJson(Map<String, Object> figures, Output out) throws IOException {
    try (JsonGenerator generator = new JsonFactory().createGenerator(out)) {
      generator.writeStartObject();
      for (Map.Entry<String, Object> figure : figures.entrySet()) {
        generator.writeObjectField(figure.getKey(), figure.getValue());
      }
      generator.writeEndObject();
      generator.writeRaw('\n');
    }
  }
}
