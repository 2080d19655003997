package io.masstree.cli;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the argument of {@code --ttl}. */
final class TimeToLive {
  private static final Pattern FORM = Pattern.compile("0*([1-9]\\d{0,11})([a-z]+)");
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "ms", ChronoUnit.MILLIS,
          "s", ChronoUnit.SECONDS,
          "m", ChronoUnit.MINUTES,
          "h", ChronoUnit.HOURS,
          "d", ChronoUnit.DAYS);

  private TimeToLive() {}

  static Duration parse(String text) {
    if (text.equals("never")) {
      return ChronoUnit.FOREVER.getDuration();
    }
    Matcher parts = FORM.matcher(text);
    ChronoUnit unit = parts.matches() ? UNITS.get(parts.group(2)) : null;
    if (unit == null) {
      throw CommandException.badInput(
          "--ttl takes a positive time such as 500ms, 90s, 10m, 12h or 7d, or never; not '"
              + text
              + "'");
    }
    return Duration.of(Long.parseLong(parts.group(1)), unit);
  }
}
