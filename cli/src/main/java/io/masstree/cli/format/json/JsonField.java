package io.masstree.cli.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.text.Span;
import io.masstree.cli.text.Utf8;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The search for the key or the value among the fields of one JSON row, and what it found. */
final class JsonField {
  /** How well a field fits, worst first. */
  private enum Fit {
    NONE,
    LOOSE,
    BASE64,
    EXACT
  }

  private static final int MOST_REMEMBERED = 1024;

  private final Column column;
  private final String name;
  private final String looseName;
  private final int placeInArray;
  private final Map<String, Fit> fits = new HashMap<>();
  private final Span span = new Span();
  private Fit best = Fit.NONE;
  private boolean ambiguous;

  /** The content of the field that was claimed last, or null if it has none. */
  @Nullable String text;

  JsonField(Column column, String usualName, int usualPlaceInArray) {
    this.column = column;
    this.name = Objects.requireNonNullElse(column.name(), usualName);
    this.looseName = Column.loosen(name);
    this.placeInArray = column.isGiven() ? column.index() : usualPlaceInArray;
  }

  void reset() {
    best = Fit.NONE;
    ambiguous = false;
    text = null;
  }

  /** Returns whether this field fits better than all before it; arrays have no names. */
  boolean claim(int index, @Nullable String fieldName) {
    Fit fit;
    if (fieldName == null || column.index() != Column.NONE) {
      fit = index == placeInArray ? Fit.EXACT : Fit.NONE;
    } else {
      fit = fitOf(fieldName);
    }
    if (fit.compareTo(best) > 0) {
      best = fit;
      ambiguous = false;
      return true;
    }
    ambiguous |= fit == best && fit != Fit.NONE;
    return false;
  }

  boolean isFound() {
    return best != Fit.NONE;
  }

  boolean isBase64() {
    return best == Fit.BASE64;
  }

  Span bytes(Source source, long line) {
    if (ambiguous) {
      throw source.badRow(line, "several fields are called " + this);
    } else if (text == null) {
      return span.clear();
    } else if (isBase64()) {
      try {
        return span.set(Base64.getDecoder().decode(text));
      } catch (IllegalArgumentException malformed) {
        throw source.badRow(
            line, "the field '" + name + JsonLines.BASE64_SUFFIX + "' is not Base64");
      }
    } else if (Utf8.hasLoneSurrogate(text)) {
      throw source.badRow(
          line, "the field " + this + " has half a surrogate pair, which is no text");
    }
    return span.set(text.getBytes(UTF_8));
  }

  @Override
  public String toString() {
    return column.isGiven() ? column.toString() : Column.quote(name);
  }

  private Fit fitOf(String fieldName) {
    if (fits.size() > MOST_REMEMBERED) {
      fits.clear();
    }
    return fits.computeIfAbsent(fieldName, this::compareName);
  }

  private Fit compareName(String fieldName) {
    if (fieldName.equals(name)) {
      return Fit.EXACT;
    } else if (fieldName.equals(name + JsonLines.BASE64_SUFFIX)) {
      return Fit.BASE64;
    }
    return Column.loosen(fieldName).equals(looseName) ? Fit.LOOSE : Fit.NONE;
  }
}
