package io.masstree.cli.format.unpack;

import java.util.Locale;

/** What a file's name says of its content. */
public final class FileNames {
  private FileNames() {}

  /** Returns the extension in lower case, after any that name a compression; it may be empty. */
  public static String extension(String name) {
    String rest = name.toLowerCase(Locale.ROOT);
    while (Compression.named(rest) != null) {
      rest = rest.substring(0, rest.lastIndexOf('.'));
    }
    int dot = rest.lastIndexOf('.');
    return dot < 0 ? "" : rest.substring(dot + 1);
  }
}
