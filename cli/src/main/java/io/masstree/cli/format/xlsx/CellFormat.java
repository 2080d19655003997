package io.masstree.cli.format.xlsx;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Writes a cell's number as a person would read it, in a form that no locale changes: dates and
 * times as in ISO 8601, and numbers with the format's zeros and percent sign. A format may hide
 * digits or the time of day, but those are kept, since two keys may differ only in them.
 *
 * @param digits the least number of digits before the point
 * @param decimals the least number of digits after it, also of a second
 */
record CellFormat(Kind kind, int digits, int decimals) {
  /** What a number stands for. */
  enum Kind {
    NUMBER,
    PERCENT,
    DATE,
    TIME,
    DATE_AND_TIME,
    DURATION
  }

  static final CellFormat GENERAL = new CellFormat(Kind.NUMBER, 0, 0);

  /** A spreadsheet shows 15 digits, and the rest is the noise of binary fractions. */
  private static final MathContext SHOWN = new MathContext(15);

  private static final int LONGEST_CODE = 255;
  private static final int MOST_PLAIN_ZEROS = 20;
  private static final long MILLIS_PER_DAY = 86_400_000;
  private static final int DAYS_TO_YEAR_10000 = 2_958_466;

  /** Excel counts a 29 February 1900, which there was not. */
  private static final int FALSE_LEAP_DAY = 60;

  private static final Pattern ELAPSED = Pattern.compile("\\[(h+|m+|s+)]");

  /**
   * Quoted text, an escaped character, padding, a colour or locale, and words that hold letters.
   */
  private static final Pattern LITERAL =
      Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[[^]]*+]|general|am/pm");

  /** Returns the format that a code such as {@code 0.00%} or {@code d/m/yy} stands for. */
  static CellFormat of(String code) {
    String lower =
        code.substring(0, Math.min(code.length(), LONGEST_CODE)).toLowerCase(Locale.ROOT);
    String bare = LITERAL.matcher(lower).replaceAll("").split(";", -1)[0];
    int point = bare.indexOf('.');
    int decimals = point < 0 ? 0 : zeros(bare.substring(point).split("e", -1)[0]);
    boolean time = bare.contains("h") || bare.contains("s");
    if (ELAPSED.matcher(lower).find()) {
      return new CellFormat(Kind.DURATION, 0, decimals);
    } else if (bare.contains("y") || bare.contains("d") || (bare.contains("m") && !time)) {
      return new CellFormat(time ? Kind.DATE_AND_TIME : Kind.DATE, 0, decimals);
    } else if (time) {
      return new CellFormat(Kind.TIME, 0, decimals);
    } else if (bare.contains("e") || bare.contains("/")) {
      return GENERAL;
    }
    int digits = zeros(point < 0 ? bare : bare.substring(0, point));
    return new CellFormat(bare.contains("%") ? Kind.PERCENT : Kind.NUMBER, digits, decimals);
  }

  /**
   * Returns the text for a number as a workbook stores it.
   *
   * @throws NumberFormatException if that is no finite number
   */
  String write(String stored, boolean countsFrom1904) {
    double number = Double.parseDouble(stored);
    if (kind == Kind.PERCENT) {
      return padded(new BigDecimal(number, SHOWN).movePointRight(2)) + "%";
    } else if (kind != Kind.NUMBER && number >= 0 && number < DAYS_TO_YEAR_10000) {
      long unit = decimals > 0 ? 1 : 1000;
      return moment(Math.round(number * MILLIS_PER_DAY / (double) unit) * unit, countsFrom1904);
    }
    // A program may have written a long id whole.
    boolean whole =
        stored.length() <= MOST_PLAIN_ZEROS && stored.chars().allMatch(Character::isDigit);
    BigDecimal shown = whole ? new BigDecimal(stored) : new BigDecimal(number, SHOWN);
    return (kind == Kind.NUMBER ? this : GENERAL).padded(shown);
  }

  private String padded(BigDecimal number) {
    BigDecimal bare = number.stripTrailingZeros();
    if (Math.abs(bare.precision() - bare.scale()) > MOST_PLAIN_ZEROS) {
      return bare.toString();
    }
    String text =
        bare.abs().setScale(Math.max(decimals, Math.max(bare.scale(), 0))).toPlainString();
    int point = text.indexOf('.');
    int missing = Math.max(0, digits - (point < 0 ? text.length() : point));
    return (bare.signum() < 0 ? "-" : "") + "0".repeat(missing) + text;
  }

  private String moment(long millis, boolean countsFrom1904) {
    long day = millis / MILLIS_PER_DAY;
    long withinDay = millis % MILLIS_PER_DAY;
    if (kind == Kind.DURATION || (kind == Kind.TIME && day == 0)) {
      return clock(millis);
    }
    String date;
    if (countsFrom1904) {
      date = LocalDate.of(1904, 1, 1).plusDays(day).toString();
    } else if (day == FALSE_LEAP_DAY) {
      date = "1900-02-29";
    } else {
      date = LocalDate.of(1899, 12, day < FALSE_LEAP_DAY ? 31 : 30).plusDays(day).toString();
    }
    return kind == Kind.DATE && withinDay == 0 ? date : date + " " + clock(withinDay);
  }

  private String clock(long millis) {
    Duration time = Duration.ofMillis(millis);
    String exact =
        String.format(
            Locale.ROOT,
            "%02d:%02d:%02d.%03d",
            time.toHours(),
            time.toMinutesPart(),
            time.toSecondsPart(),
            time.toMillisPart());
    return decimals > 0 ? exact : exact.substring(0, exact.indexOf('.'));
  }

  private static int zeros(String code) {
    return (int) code.chars().filter(c -> c == '0').count();
  }
}
