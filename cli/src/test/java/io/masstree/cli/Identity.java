package io.masstree.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A new self-signed certificate for 127.0.0.1 and its key as PEM files, and a client's trust. */
record Identity(Path certificate, Path key, SSLContext trusting) {
  private static final String PASSWORD = "temporary";

  static Identity create(Path directory) throws Exception {
    Path file = directory.resolve("identity.p12");
    Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
    ChildProcess.program(
            keytool,
            "-J-XX:TieredStopAtLevel=1",
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=test",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            file,
            "-storepass",
            PASSWORD)
        .run()
        .succeeds();
    KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext trusting = SSLContext.getInstance("TLS");
    trusting.init(null, trust.getTrustManagers(), null);
    byte[] certificate = store.getCertificate("mykey").getEncoded();
    byte[] key = store.getKey("mykey", PASSWORD.toCharArray()).getEncoded();
    return new Identity(
        Files.writeString(directory.resolve("cert.pem"), pem("CERTIFICATE", certificate)),
        Files.writeString(directory.resolve("key.pem"), pem("PRIVATE KEY", key)),
        trusting);
  }

  static String pem(String label, byte[] bytes) {
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
        .formatted(label, Base64.getMimeEncoder().encodeToString(bytes), label);
  }
}
