package io.masstree.merkle;

import io.masstree.merkle.trie.Hasher;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * The hash function of a trie, and how a key gets its path. Maps and proofs record its name, and
 * refuse a hashing of another. It is immutable.
 */
public final class Hashing {
  private static final String NAME = "[a-z0-9._-]{1,64}";
  private static final String PATHS = "+paths";
  private static final Hashing SHA_256 = new Hashing("sha-256", () -> newSha256()::digest, false);

  private final String function;
  private final Supplier<UnaryOperator<byte[]>> functions;
  private final boolean keysArePaths;

  private Hashing(
      String function, Supplier<UnaryOperator<byte[]>> functions, boolean keysArePaths) {
    this.function = function;
    this.functions = functions;
    this.keysArePaths = keysArePaths;
  }

  /** Returns the default, {@code sha-256}. */
  public static Hashing sha256() {
    return SHA_256;
  }

  /**
   * Returns a hashing with another function, such as {@code Hashing.of("blake3", Blake3::hash)}.
   *
   * @param name 1 to 64 of {@code a-z0-9._-}, which must change when the function does
   * @param function gives a new array of 32 bytes, and leaves its argument alone. Several threads
   *     call it at once
   * @throws IllegalArgumentException if the name is not of that form
   */
  public static Hashing of(String name, UnaryOperator<byte[]> function) {
    Objects.requireNonNull(function, "function");
    if (!name.matches(NAME)) {
      throw new IllegalArgumentException("the name of a hashing is 1 to 64 of a-z0-9._-");
    }
    return new Hashing(name, () -> function, false);
  }

  /**
   * Returns this hashing for keys of 32 bytes that are their own paths, as NOMT's are. They should
   * be hashes, since keys with long common prefixes make long proofs. A key of another length is
   * refused with {@link IllegalArgumentException}.
   */
  public Hashing withKeysAsPaths() {
    return new Hashing(function, functions, true);
  }

  /** Returns the name of the function, with {@code +paths} after it if keys are paths. */
  public String name() {
    return keysArePaths ? function + PATHS : function;
  }

  /** Returns whether some hashing could have this name, which is then safe to print. */
  static boolean isName(String text) {
    return text.matches(NAME + "(" + Pattern.quote(PATHS) + ")?");
  }

  Hasher newHasher() {
    return new Hasher(functions, keysArePaths);
  }

  private static MessageDigest newSha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK must have SHA-256", e);
    }
  }

  @Override
  public String toString() {
    return name();
  }
}
