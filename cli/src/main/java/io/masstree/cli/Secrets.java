package io.masstree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** Reads a server's password, certificate and key. No error quotes what is in the files. */
final class Secrets {
  private static final int MAX_FILE_BYTES = 1 << 20;
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

  private Secrets() {}

  /** Returns the file's one line, without its ending. */
  static String password(Path file) {
    try {
      List<String> lines =
          UTF_8.newDecoder().decode(ByteBuffer.wrap(read(file))).toString().lines().toList();
      if (lines.isEmpty() || lines.stream().skip(1).anyMatch(line -> !line.isEmpty())) {
        throw CommandException.badInput(file + " must have one line, which is the password");
      }
      return lines.get(0);
    } catch (CharacterCodingException e) {
      throw CommandException.badInput("the password in " + file + " is not UTF-8");
    }
  }

  /** Returns a context for a server, from two PEM files, which may be the same. */
  static SSLContext tls(Path certificateFile, Path keyFile) throws IOException {
    Certificate[] chain = certificates(certificateFile);
    PublicKey certified = chain[0].getPublicKey();
    List<byte[]> keys = blocks(keyFile, "PRIVATE KEY");
    if (keys.isEmpty()) {
      throw CommandException.badInput(
          keyFile
              + " has no unencrypted PKCS #8 key in PEM; 'openssl pkcs8 -topk8 -nocrypt' converts one");
    }
    try {
      PrivateKey key =
          KeyFactory.getInstance(certified.getAlgorithm())
              .generatePrivate(new PKCS8EncodedKeySpec(keys.get(0)));
      checkPair(key, certified);
      return context(key, chain);
    } catch (GeneralSecurityException e) {
      throw CommandException.badInput(
          keyFile + " is not the key of the first certificate in " + certificateFile);
    }
  }

  private static Certificate[] certificates(Path file) {
    List<byte[]> blocks = blocks(file, "CERTIFICATE");
    if (blocks.isEmpty()) {
      throw CommandException.badInput(file + " has no certificate in PEM");
    }
    Certificate[] chain = new Certificate[blocks.size()];
    for (int i = 0; i < chain.length; i++) {
      try {
        InputStream encoded = new ByteArrayInputStream(blocks.get(i));
        chain[i] = CertificateFactory.getInstance("X.509").generateCertificate(encoded);
      } catch (CertificateException e) {
        throw CommandException.badInput("certificate " + (i + 1) + " in " + file + " is damaged");
      }
    }
    return chain;
  }

  /** A wrong key would otherwise show only as handshakes that fail. */
  private static void checkPair(PrivateKey key, PublicKey certified)
      throws GeneralSecurityException {
    String algorithm = SIGNATURES.get(certified.getAlgorithm());
    if (algorithm != null) {
      Signature signature = Signature.getInstance(algorithm);
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(certified);
      if (!signature.verify(signed)) {
        throw new GeneralSecurityException("the keys are no pair");
      }
    }
  }

  private static SSLContext context(PrivateKey key, Certificate[] chain)
      throws GeneralSecurityException, IOException {
    char[] noPassword = {};
    KeyStore inMemory = KeyStore.getInstance("PKCS12");
    inMemory.load(null, null);
    inMemory.setKeyEntry("server", key, noPassword, chain);
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(inMemory, noPassword);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }

  private static List<byte[]> blocks(Path file, String label) {
    Matcher block =
        Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END")
            .matcher(new String(read(file), ISO_8859_1));
    try {
      return block.results().map(found -> Base64.getMimeDecoder().decode(found.group(1))).toList();
    } catch (IllegalArgumentException notBase64) {
      throw CommandException.badInput("the PEM in " + file + " is damaged");
    }
  }

  private static byte[] read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(MAX_FILE_BYTES);
    } catch (IOException e) {
      String cause = Failures.describe(e);
      throw CommandException.badInput(
          cause.startsWith(file.toString()) ? cause : file + ": " + cause);
    }
  }
}
