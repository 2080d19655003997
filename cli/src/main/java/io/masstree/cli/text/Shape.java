package io.masstree.cli.text;

import java.util.regex.Pattern;

/** What a piece of text looks like, which is the evidence for guesses about a table. */
public enum Shape {
  BLANK,
  /** A URL, with or without its scheme, or an e-mail address. */
  ADDRESS,
  NUMBER,
  /** A date or a time. */
  DATE,
  OTHER;

  private static final Pattern URL = Pattern.compile("(?i)[a-z][a-z0-9+.-]*+://|www\\.");
  private static final Pattern HOST =
      Pattern.compile("([\\w.+-]++@)?[\\p{L}\\d.-]{1,253}\\.\\p{L}{2,24}([/:?#]\\S*+)?");
  private static final Pattern DIGITS =
      Pattern.compile("[-+]?\\p{Sc}?\\.?\\d[\\d.,]*+([eE][-+]?\\d++)? ?[%\\p{Sc}]?");
  private static final Pattern DAY_OR_TIME =
      Pattern.compile("(\\d{1,4}[-/]\\d\\d?[-/]\\d{1,4}|\\d++:\\d\\d)[-+:. \\dTZAPMUC]*+");

  public static Shape of(String text) {
    String bare = text.strip();
    if (bare.isEmpty()) {
      return BLANK;
    } else if (isUrl(bare) || HOST.matcher(bare).matches()) {
      return ADDRESS;
    } else if (DIGITS.matcher(bare).matches()) {
      return NUMBER;
    }
    return DAY_OR_TIME.matcher(bare).matches() ? DATE : OTHER;
  }

  /** Returns whether text starts with a scheme, or with "www.". */
  public static boolean isUrl(String text) {
    return URL.matcher(text).lookingAt();
  }
}
