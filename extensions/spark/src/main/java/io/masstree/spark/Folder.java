package io.masstree.spark;

import io.masstree.persistence.ShardManifest;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/**
 * A directory on any of Hadoop's file systems, which can be sent to a task. All access to a file
 * system that is not a task's scratch space goes through here.
 */
final class Folder implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BUFFER_BYTES = 256 << 10;

  private final URI uri;
  private final Broadcast<SerializableConfiguration> settings;

  private Folder(URI uri, Broadcast<SerializableConfiguration> settings) {
    this.uri = uri;
    this.settings = settings;
  }

  static Folder of(SparkSession spark, Options options) {
    Configuration settings = spark.sessionState().newHadoopConf();
    options.forHadoop().forEach(settings::set);
    var path = new org.apache.hadoop.fs.Path(options.path());
    try {
      return new Folder(
          path.getFileSystem(settings).makeQualified(path).toUri(),
          JavaSparkContext.fromSparkContext(spark.sparkContext())
              .broadcast(new SerializableConfiguration(settings)));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot reach " + path + ": " + e.getMessage(), e);
    }
  }

  Folder child(String name) {
    return new Folder(path(name).toUri(), settings);
  }

  /** Returns this directory, if it is on the machine's own file system. */
  Optional<Path> local() {
    return "file".equals(uri.getScheme())
        ? Optional.of(new File(uri.getPath()).toPath())
        : Optional.empty();
  }

  /** Returns the names of the files and directories, of which a missing directory has none. */
  List<String> names() throws IOException {
    return list().stream().map(entry -> entry.getPath().getName()).sorted().toList();
  }

  /** Returns the length of each file, by its name. */
  Map<String, Long> files() throws IOException {
    return list().stream()
        .filter(FileStatus::isFile)
        .collect(Collectors.toMap(file -> file.getPath().getName(), FileStatus::getLen));
  }

  private List<FileStatus> list() throws IOException {
    try {
      if (fileSystem().getFileStatus(path()).isFile()) {
        throw new IllegalArgumentException(this + " is a file, and not a folder");
      }
      return List.of(fileSystem().listStatus(path()));
    } catch (FileNotFoundException absent) {
      return List.of();
    }
  }

  boolean exists() throws IOException {
    return fileSystem().exists(path());
  }

  boolean has(String name) throws IOException {
    return fileSystem().exists(path(name));
  }

  ShardManifest manifest(long generation) throws IOException {
    String name = ShardManifest.fileName(generation);
    try (InputStream in = fileSystem().open(path(name))) {
      return ShardManifest.decode(path(name).toString(), in.readAllBytes());
    }
  }

  /** Creates a file, and this directory if need be. The contents are durable on return. */
  long write(String name, InputStream contents) throws IOException {
    try (FSDataOutputStream out = fileSystem().create(path(name), false)) {
      long length = copy(contents, out);
      // An object store has no such call, and is durable once the stream is closed.
      if (out.hasCapability(StreamCapabilities.HSYNC)) {
        out.hsync();
      }
      return length;
    }
  }

  void download(String name, Path target) throws IOException {
    try (InputStream in = fileSystem().open(path(name));
        OutputStream out = Files.newOutputStream(target)) {
      copy(in, out);
    }
  }

  /** Stops if the task is killed, since Spark does not interrupt its thread. */
  private static long copy(InputStream in, OutputStream out) throws IOException {
    TaskContext task = TaskContext.get();
    byte[] buffer = new byte[BUFFER_BYTES];
    long length = 0;
    for (int read; (read = in.read(buffer)) >= 0; length += read) {
      if (task != null && task.isInterrupted()) {
        throw new TaskKilledException();
      }
      out.write(buffer, 0, read);
    }
    return length;
  }

  /** Moves a file here at one instant, and returns false if the new name is taken. */
  boolean adopt(Folder from, String name, String newName) throws IOException {
    Optional<Path> source = from.local();
    Optional<Path> target = local();
    if (source.isPresent() && target.isPresent()) {
      // A local rename would replace the file of a writer that got there first.
      try {
        Files.createLink(target.get().resolve(newName), source.get().resolve(name));
        from.delete(name);
        return true;
      } catch (FileSystemException | UnsupportedOperationException ignored) {
        // The name is taken, as the next step finds, or this disk has no hard links.
      }
    }
    return !has(newName) && fileSystem().rename(from.path(name), path(newName));
  }

  /** Makes the names in a local directory durable. Other file systems see to that themselves. */
  void sync() throws IOException {
    Optional<Path> directory = local();
    if (directory.isPresent() && File.separatorChar == '/') {
      try (FileChannel channel = FileChannel.open(directory.get())) {
        channel.force(true);
      }
    }
  }

  /** Deletes a file, or a directory with all that it holds, if it is there. */
  void delete(String name) throws IOException {
    if (!fileSystem().delete(path(name), true) && has(name)) {
      throw new IOException("cannot delete " + path(name));
    }
  }

  void deleteIfEmpty() throws IOException {
    if (list().isEmpty()) {
      fileSystem().delete(path(), false);
    }
  }

  /** Leaves out Hadoop's local checksum files: every file here has checksums of its own. */
  private FileSystem fileSystem() throws IOException {
    FileSystem found = path().getFileSystem(settings.value().value());
    return found instanceof LocalFileSystem checksummed ? checksummed.getRawFileSystem() : found;
  }

  private org.apache.hadoop.fs.Path path() {
    return new org.apache.hadoop.fs.Path(uri);
  }

  private org.apache.hadoop.fs.Path path(String name) {
    return new org.apache.hadoop.fs.Path(path(), name);
  }

  @Override
  public String toString() {
    return path().toString();
  }
}
