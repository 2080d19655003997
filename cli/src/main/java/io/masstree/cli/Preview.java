package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.format.source.Sink;
import io.masstree.cli.text.Escapes;
import io.masstree.cli.text.Span;
import io.masstree.collections.MapKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** The first entries of a file, which {@code load --dry-run} prints as {@code scan} would. */
final class Preview implements Sink {
  private static final int ENTRIES = 10;
  private static final int LONGEST_FIELD = 1000;

  private final boolean hex;
  private final boolean keepsRepeatedKeys;
  private final List<String> lines = new ArrayList<>();

  Preview(boolean hex, boolean keepsRepeatedKeys) {
    this.hex = hex;
    this.keepsRepeatedKeys = keepsRepeatedKeys;
  }

  @Override
  public boolean keepsRepeatedKeys() {
    return keepsRepeatedKeys;
  }

  /** A dry run opens no map, so any kind will do. */
  @Override
  public void expect(MapKind kind) {}

  @Override
  public void accept(long line, Span key, Span value) {
    if (lines.size() < ENTRIES) {
      lines.add(show(key) + "\t" + show(value));
    }
  }

  void print(Output out) {
    lines.forEach(out::line);
    out.flush();
  }

  private String show(Span field) {
    int end = Math.min(field.to, field.from + LONGEST_FIELD);
    byte[] start = Arrays.copyOfRange(field.bytes, field.from, end);
    String text = hex ? HexFormat.of().formatHex(start) : new String(Escapes.escape(start), UTF_8);
    return end < field.to ? text + "..." : text;
  }
}
