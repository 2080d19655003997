package io.masstree.cli.format.source;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code --key}, {@code --value} or {@code --sheet} says: a name, a number, or nothing.
 *
 * @param index counted from 0, or {@link #NONE} unless the column is picked by number
 */
public record Column(@Nullable String name, int index) {
  public static final int NONE = -1;

  /** Marks digits as a name, for a column called "2024". */
  private static final String NAME_PREFIX = "name:";

  private static final Pattern NUMBER = Pattern.compile("[0-9]{1,9}");
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\\x{FEFF}\\x{200B}]+");
  private static final int MOST_LISTED = 30;
  private static final int LONGEST_LISTED = 60;

  public static Column of(@Nullable String option) {
    if (option == null) {
      return new Column(null, NONE);
    } else if (option.startsWith(NAME_PREFIX)) {
      return new Column(option.substring(NAME_PREFIX.length()), NONE);
    } else if (!NUMBER.matcher(option).matches()) {
      return new Column(option, NONE);
    }
    int number = Integer.parseInt(option);
    if (number == 0) {
      throw new InputException("columns and sheets are numbered from 1, not from 0");
    }
    return new Column(null, number - 1);
  }

  /** Returns the number of columns that a row needs for a pick by number, or else 0. */
  public int reach() {
    return index + 1;
  }

  public boolean isNamed() {
    return name != null;
  }

  public boolean isGiven() {
    return name != null || index != NONE;
  }

  /**
   * Returns the places in {@code names} that fit: the exact matches if any, else the loose ones.
   */
  public int[] placesIn(List<String> names) {
    if (name == null) {
      return index != NONE && index < names.size() ? new int[] {index} : new int[0];
    }
    int[] exact = IntStream.range(0, names.size()).filter(i -> names.get(i).equals(name)).toArray();
    String wanted = loosen(name);
    return exact.length > 0
        ? exact
        : IntStream.range(0, names.size())
            .filter(i -> loosen(names.get(i)).equals(wanted))
            .toArray();
  }

  /** Returns {@code name} without what does not count: letter case, spacing and quotes. */
  public static String loosen(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC).replace('"', ' ');
    return SPACES.matcher(composed).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
  }

  /** Lists {@code names} for a message of bearable length. */
  public static String list(List<String> names) {
    String first =
        names.stream().limit(MOST_LISTED).map(Column::quote).collect(Collectors.joining(", "));
    int more = names.size() - MOST_LISTED;
    return more > 0 ? first + " and " + more + " more" : first;
  }

  public static String quote(String name) {
    boolean cut = name.length() > LONGEST_LISTED;
    return "'" + (cut ? name.substring(0, LONGEST_LISTED) + "..." : name) + "'";
  }

  @Override
  public String toString() {
    return name != null ? quote(name) : String.valueOf(index + 1);
  }
}
