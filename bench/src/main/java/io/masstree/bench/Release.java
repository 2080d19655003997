package io.masstree.bench;

import java.nio.file.Files;
import java.nio.file.Path;

/** A built checkout of another commit of this project, to compare this one with. */
record Release(Path checkout) {
  Release {
    checkout = checkout.toAbsolutePath();
    if (!Files.isRegularFile(jarOf(checkout))) {
      throw new IllegalArgumentException(
          "--release names a built checkout, but there is no " + jarOf(checkout));
    }
  }

  /** Returns the command's jar, which has all of the libraries in it. */
  Path jar() {
    return jarOf(checkout);
  }

  /** Returns its own launcher, whose flags are part of the command's speed. */
  Path command() {
    return checkout.resolve("bin").resolve("masstree");
  }

  private static Path jarOf(Path checkout) {
    return checkout.resolve("cli").resolve("target").resolve("masstree.jar");
  }
}
