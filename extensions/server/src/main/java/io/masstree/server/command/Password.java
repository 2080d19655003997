package io.masstree.server.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Compares hashes in constant time, so a guess learns neither the content nor the length. */
final class Password {
  private final byte[] hash;

  Password(String password) {
    hash = hash(password.getBytes(UTF_8));
  }

  boolean matches(byte[] guess) {
    return MessageDigest.isEqual(hash, hash(guess));
  }

  private static byte[] hash(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
