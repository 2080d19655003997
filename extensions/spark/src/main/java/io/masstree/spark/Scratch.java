package io.masstree.spark;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.SparkEnv;
import org.apache.spark.util.Utils;

/** A directory for one store under {@code spark.local.dir}, which is deleted on closing. */
record Scratch(Path path) implements Closeable {
  /** A cluster clears these directories, also for an executor that was killed. */
  static Scratch create() throws IOException {
    Path root = Path.of(Utils.getLocalDir(SparkEnv.get().conf()));
    return new Scratch(Files.createTempDirectory(root, "masstree-"));
  }

  @Override
  public void close() throws IOException {
    if (!FileUtil.fullyDelete(path.toFile())) {
      throw new IOException("cannot delete " + path);
    }
  }
}
