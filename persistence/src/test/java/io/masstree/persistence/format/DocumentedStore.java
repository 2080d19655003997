package io.masstree.persistence.format;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A sound store of either format, read by docs/format*.md alone. Reading asserts all that they say
 * of the bytes. This package shares no code with the library, so that the two cannot drift from the
 * documents together.
 *
 * @param features what the reading has met
 */
public record DocumentedStore(Map<String, DocumentedMap> maps, Set<Feature> features) {
  /** Reads the store whose files {@code files} gives by name. */
  public static DocumentedStore read(Function<String, byte[]> files) {
    Fields.preamble(ByteBuffer.wrap(files.apply("lock")), "MASSLOCK", 1);
    DocumentedPages pages = new DocumentedPages(files);
    DocumentedLog.replay(pages, files);
    return new DocumentedStore(pages.maps, pages.features);
  }

  /** Returns the entries by map. */
  public Map<String, NavigableMap<String, String>> contents() {
    Map<String, NavigableMap<String, String>> contents = new TreeMap<>();
    maps.forEach((name, map) -> contents.put(name, map.entries()));
    return contents;
  }
}
