package io.masstree.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The directory in which the tasks of one job put their shards, each attempt under its own name.
 * Readers do not look at it until a manifest lists the shards, which then stay where they are.
 *
 * <p>An attempt may outlive its job. So the directory has a marker while it takes shards. The
 * driver deletes the marker and then what it does not want; an attempt uploads and then looks for
 * the marker. Whichever comes second deletes the attempt's files.
 */
record Staging(Folder parent, String name) implements Serializable {
  private static final Pattern NAME = Pattern.compile("shards-([0-7][0-9a-f]{15})-[0-9a-f]{16}");
  private static final String MARKER = "open";

  /** A store makes this file again when it needs it. */
  private static final String LOCK = "lock";

  static Staging forGeneration(Folder parent, long generation) {
    HexFormat hex = HexFormat.of();
    String unique = hex.toHexDigits(UUID.randomUUID().getLeastSignificantBits());
    return new Staging(parent, "shards-" + hex.toHexDigits(generation) + "-" + unique);
  }

  /** Returns the generation that a directory of this name was made for, if it is a job's. */
  static OptionalLong generationOf(String name) {
    Matcher matcher = NAME.matcher(name);
    return matcher.matches()
        ? OptionalLong.of(HexFormat.fromHexDigitsToLong(matcher.group(1)))
        : OptionalLong.empty();
  }

  Folder folder() {
    return parent.child(name);
  }

  /** Returns the path by which a manifest lists an attempt's shard. */
  String pathOf(String attempt) {
    return name + "/" + attempt;
  }

  void open() throws IOException {
    folder().write(MARKER, InputStream.nullInputStream());
  }

  /** Takes no more shards. */
  void seal() throws IOException {
    folder().delete(MARKER);
  }

  /** Copies a closed store, and returns its size. A failure leaves nothing. */
  long upload(Path store, String attempt) throws IOException {
    try {
      long bytes = copy(store, folder().child(attempt));
      if (!folder().has(MARKER)) {
        throw new IOException(
            "the job that wrote to "
                + parent
                + " has ended or was overtaken, or this executor and the driver do not share that folder");
      }
      return bytes;
    } catch (Exception | Error failure) { // Scala throws checked exceptions unannounced.
      try {
        folder().delete(attempt);
        folder().deleteIfEmpty();
      } catch (IOException | RuntimeException alsoFailed) {
        failure.addSuppressed(alsoFailed);
      }
      throw failure;
    }
  }

  private static long copy(Path store, Folder target) throws IOException {
    long bytes = 0;
    try (DirectoryStream<Path> files = Files.newDirectoryStream(store, Files::isRegularFile)) {
      for (Path file : files) {
        if (!file.endsWith(LOCK)) {
          try (InputStream in = Files.newInputStream(file)) {
            bytes += target.write(file.getFileName().toString(), in);
          }
        }
      }
    }
    target.sync();
    return bytes;
  }
}
