package io.masstree.cli.format.table;

import io.masstree.cli.text.Shape;
import java.util.regex.Pattern;

/** What the text on both sides of a comma or semicolon says about cutting there, weakest first. */
enum Cut {
  /** It belongs to a URL, a number, a media type or a character reference. */
  WITHIN_FIELD,
  /** A space follows, as in prose. */
  DOUBTFUL,
  CLEAN;

  private static final Pattern PARAMETER = Pattern.compile(" ?[\\w-]++=");
  private static final Pattern REFERENCE = Pattern.compile("&#?\\w{2,8}$");
  private static final Pattern INTEGER_PART = Pattern.compile("(^|[; \t])-?[\\d.]{1,20}$");
  private static final Pattern COORDINATE_END = Pattern.compile("\\d\\.\\d{1,20}$");
  private static final Pattern COORDINATE = Pattern.compile("-?\\d++\\.\\d");
  private static final Pattern FILE_END = Pattern.compile("(/|\\.(s?html?|php|aspx?|jsp))$");

  /** What stands for a space in a URL, or a further parameter. */
  private static final Pattern URL_GOES_ON =
      Pattern.compile("[_+]\\p{L}|%\\p{XDigit}{2}|[^\\s?&]*+[?&][\\w-]++=");

  static Cut between(String left, int delimiter, String right) {
    boolean inner =
        delimiter == ';'
            ? PARAMETER.matcher(right).lookingAt() || REFERENCE.matcher(left).find()
            : startsWithDigit(right) && INTEGER_PART.matcher(left).find();
    if (inner || continuesUrl(left, delimiter, right)) {
      return WITHIN_FIELD;
    }
    return right.startsWith(" ") ? DOUBTFUL : CLEAN;
  }

  /** Returns whether the two sides may well be one URL, whose query holds the delimiter. */
  static boolean isWithinUrl(String left, int delimiter, String right) {
    return continuesUrl(left, delimiter, right)
        || (mayBeOneUrl(left, delimiter, right) && left.indexOf('?') >= 0);
  }

  /** Returns whether the right side plainly goes on with a URL on the left. */
  static boolean continuesUrl(String left, int delimiter, String right) {
    return mayBeOneUrl(left, delimiter, right)
        && (URL_GOES_ON.matcher(right).lookingAt()
            || (COORDINATE.matcher(right).lookingAt() && COORDINATE_END.matcher(left).find())
            || (FILE_END.matcher(right).find() && !FILE_END.matcher(left).find())
            || (delimiter == ';'
                && (PARAMETER.matcher(right).lookingAt() || REFERENCE.matcher(left).find())));
  }

  /** Returns whether nothing speaks against the two sides being one URL. */
  static boolean mayBeOneUrl(String left, int delimiter, String right) {
    return (delimiter == ',' || delimiter == ';')
        && Shape.isUrl(left)
        && !right.isEmpty()
        && !Shape.isUrl(right)
        && left.indexOf(' ') < 0
        && right.stripTrailing().indexOf(' ') < 0;
  }

  private static boolean startsWithDigit(String text) {
    return !text.isEmpty() && Character.isDigit(text.charAt(0));
  }
}
