package io.masstree.spark;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A file system of the scheme {@code mock}, in which a test can watch or fail each step. As in
 * HDFS, a rename replaces nothing. Its files lie beneath a hidden directory, so code that takes one
 * of its paths for a local one finds nothing.
 */
public class MockFileSystem extends FileSystem {
  /** Hears of a step, such as "create" or "renamed", and may fail it. */
  interface Hook {
    void at(String step, String path) throws IOException;
  }

  static final Hook NO_HOOK = (step, path) -> {};

  static volatile Hook hook = NO_HOOK;

  /** Returns the address of a folder whose files are in {@link #backing}. */
  static String address(java.nio.file.Path directory) {
    return "mock://" + directory.toUri().getPath() + "mounted/folder";
  }

  static java.nio.file.Path backing(java.nio.file.Path directory) {
    return directory.resolve(".backing").resolve("folder");
  }

  static File file(Path path) {
    return new File(path.toUri().getPath().replace("/mounted", "/.backing"));
  }

  @Override
  public URI getUri() {
    return URI.create("mock:///");
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    hook.at("open", path.toString());
    RandomAccessFile in = new RandomAccessFile(file(path), "r");
    return new FSDataInputStream(
        new FSInputStream() {
          @Override
          public int read() throws IOException {
            return in.read();
          }

          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            return in.read(buffer, offset, length);
          }

          @Override
          public void seek(long position) throws IOException {
            in.seek(position);
          }

          @Override
          public long getPos() throws IOException {
            return in.getFilePointer();
          }

          @Override
          public boolean seekToNewSource(long position) {
            return false;
          }

          @Override
          public void close() throws IOException {
            in.close();
          }
        });
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    hook.at("create", path.toString());
    mkdirs(path.getParent());
    return new FSDataOutputStream(
        Files.newOutputStream(file(path).toPath(), StandardOpenOption.CREATE_NEW), null);
  }

  @Override
  public FSDataOutputStream append(Path path, int bufferSize, Progressable progress) {
    throw new UnsupportedOperationException("append");
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    hook.at("rename", to.toString());
    boolean renamed = !file(to).exists() && file(from).renameTo(file(to));
    hook.at("renamed", to.toString());
    return renamed;
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    hook.at("delete", path.toString());
    return recursive
        ? file(path).exists() && FileUtil.fullyDelete(file(path))
        : file(path).delete();
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    String[] names = file(path).list();
    if (names == null) {
      return new FileStatus[] {getFileStatus(path)};
    }
    return Arrays.stream(names)
        .map(name -> status(new Path(path, name)))
        .toArray(FileStatus[]::new);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    if (!file(path).exists()) {
      throw new FileNotFoundException(path.toString());
    }
    return status(path);
  }

  private static FileStatus status(Path path) {
    return new FileStatus(file(path).length(), file(path).isDirectory(), 1, 1 << 20, 0, path);
  }

  @Override
  public boolean mkdirs(Path path, FsPermission permission) throws IOException {
    Files.createDirectories(file(path).toPath());
    return true;
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path("mock:///");
  }

  @Override
  public void setWorkingDirectory(Path path) {
    throw new UnsupportedOperationException("setWorkingDirectory");
  }
}
