package io.masstree.bench.report;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * The content of results.json.
 *
 * @param environments each JVM and machine that contributed
 */
public record Results(List<String> environments, List<Measurement> measurements) {
  public static final Results NONE = new Results(List.of(), List.of());

  private static final String FILE = "results.json";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Returns the results in {@code directory}, which may be none. */
  public static Results readFrom(Path directory) throws IOException {
    Path file = directory.resolve(FILE);
    if (!Files.exists(file)) {
      return NONE;
    }
    try {
      return JSON.readValue(file.toFile(), Results.class);
    } catch (JacksonException e) {
      throw new IllegalArgumentException(file + " holds no results: " + e.getOriginalMessage(), e);
    }
  }

  /**
   * Returns these results and the {@code newer}, which replace figures that were measured again.
   */
  public Results with(Results newer) {
    return merge(newer, (old, replacement) -> replacement);
  }

  /** Returns these results and those of a {@code later} JVM, which add to the same figures. */
  public Results plus(Results later) {
    return merge(later, Measurement::plus);
  }

  private Results merge(Results newer, BinaryOperator<Measurement> onRepeat) {
    Map<List<Object>, Measurement> merged = new LinkedHashMap<>();
    Stream.concat(measurements.stream(), newer.measurements.stream())
        .forEach(measurement -> merged.merge(measurement.identity(), measurement, onRepeat));
    return new Results(
        Stream.concat(environments.stream(), newer.environments.stream()).distinct().toList(),
        List.copyOf(merged.values()));
  }

  void writeTo(Path directory) throws IOException {
    Path partial = directory.resolve(FILE + ".partial");
    JSON.writerWithDefaultPrettyPrinter().writeValue(partial.toFile(), this);
    Files.move(partial, directory.resolve(FILE), StandardCopyOption.ATOMIC_MOVE);
  }
}
