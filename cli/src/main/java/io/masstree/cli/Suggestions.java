package io.masstree.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Guesses what a mistyped command or option was meant to be. Picocli's own guess goes by shared
 * letters, which swapped or missing ones mislead, so a name within a slip or two comes before it.
 */
final class Suggestions {
  private static final int LETTERS_PER_SLIP = 3;
  private static final int LONGEST_WORD = 40;

  private Suggestions() {}

  /** Returns a question to end a message with, or the empty string. */
  static String command(CommandLine parser, String word) {
    List<String> guesses = new ArrayList<>(nearest(word, parser.getSubcommands().keySet()));
    guesses.addAll(new UnmatchedArgumentException(parser, List.of(word)).getSuggestions());
    return question(guesses);
  }

  /** Returns a question to end a message with, or the empty string. */
  static String option(CommandLine command, String word) {
    Set<String> names = new LinkedHashSet<>(command.getCommandSpec().optionsMap().keySet());
    names.addAll(command.getCommandSpec().negatedOptionsMap().keySet());
    return question(nearest(word.split("=", -1)[0], names));
  }

  private static String question(List<String> guesses) {
    return guesses.isEmpty() ? "" : "; did you mean '" + guesses.get(0) + "'?";
  }

  private static List<String> nearest(String word, Set<String> names) {
    String typed = bare(word.substring(0, Math.min(word.length(), LONGEST_WORD)));
    int allowed = typed.length() / LETTERS_PER_SLIP;
    return names.stream()
        .filter(name -> allowed > 0)
        .filter(name -> bare(name).startsWith(typed) || slips(typed, bare(name)) <= allowed)
        .sorted(Comparator.comparing(name -> slips(typed, bare(name))))
        .toList();
  }

  private static String bare(String name) {
    return name.replaceFirst("^-+", "").toLowerCase(Locale.ROOT);
  }

  /** Counts the letters to add, drop, change or swap with a neighbour. */
  private static int slips(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int changed = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(changed, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
