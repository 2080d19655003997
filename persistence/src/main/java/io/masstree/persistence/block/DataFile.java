package io.masstree.persistence.block;

import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One of the files that hold blocks, open for reading. A data file never changes once a checkpoint
 * lists it, and stays readable through this object after it is deleted.
 */
public final class DataFile {
  /** The number under which references name the page file. */
  public static final int PAGE_FILE = 0;

  private static final String PREFIX = "data-";
  private static final int DIGITS = 8;

  private final int number;
  private final DiskFile file;

  private WeakReference<@Nullable Object> loan = new WeakReference<>(null);
  private boolean closed;

  public DataFile(int number, DiskFile file) {
    this.number = number;
    this.file = file;
  }

  /** Returns the number of the data file with this name, or -1 for any other name. */
  public static int numberOf(String name) {
    if (name.length() != PREFIX.length() + DIGITS || !name.startsWith(PREFIX)) {
      return -1;
    }
    try {
      int number = HexFormat.fromHexDigits(name, PREFIX.length(), name.length());
      return number > PAGE_FILE && name.equals(nameOf(number)) ? number : -1;
    } catch (IllegalArgumentException notANumber) {
      return -1;
    }
  }

  /** Returns the numbers of the data files in a directory, ascending. */
  public static List<Integer> numbersIn(Disk disk, Path directory) {
    List<Integer> numbers = new ArrayList<>();
    for (String name : disk.list(directory)) {
      if (numberOf(name) > 0) {
        numbers.add(numberOf(name));
      }
    }
    return numbers;
  }

  public static String nameOf(int number) {
    return number == PAGE_FILE ? "pages" : PREFIX.concat(HexFormat.of().toHexDigits(number));
  }

  public int number() {
    return number;
  }

  public DiskFile file() {
    return file;
  }

  /** Returns an object that keeps the file open for as long as it is reachable. */
  synchronized Object lend() {
    if (closed) {
      throw new IllegalStateException(file.path() + " is closed");
    }
    Object token = loan.get();
    if (token == null) {
      token = new Object();
      loan = new WeakReference<>(token);
    }
    return token;
  }

  public synchronized boolean isLent() {
    return loan.get() != null;
  }

  /** Closes the file unless it is lent, and returns whether it did. */
  public synchronized boolean closeUnlessLent() {
    if (!isLent()) {
      close();
    }
    return closed;
  }

  public synchronized void close() {
    file.close();
    closed = true;
  }
}
