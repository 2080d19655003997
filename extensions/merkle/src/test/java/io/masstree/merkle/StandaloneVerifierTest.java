package io.masstree.merkle;

import static io.masstree.merkle.Fixtures.key;
import static io.masstree.merkle.Fixtures.numbered;
import static io.masstree.merkle.Fixtures.puts;
import static io.masstree.merkle.Fixtures.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.Store;
import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Verifies with this module's classes and the JDK, and nothing else. */
class StandaloneVerifierTest {
  private static final URL MODULE = Proof.class.getProtectionDomain().getCodeSource().getLocation();
  private static final ClassLoader JDK = ClassLoader.getPlatformClassLoader();

  @Test
  void onTheClassPath() throws Exception {
    try (URLClassLoader loader = new URLClassLoader(new URL[] {MODULE}, JDK)) {
      verifyIn(loader);
    }
  }

  @Test
  void onTheModulePath() throws Exception {
    String name = "io.masstree.merkle";
    Configuration alone =
        ModuleLayer.boot()
            .configuration()
            .resolve(ModuleFinder.of(Path.of(MODULE.toURI())), ModuleFinder.of(), Set.of(name));
    verifyIn(ModuleLayer.boot().defineModulesWithOneLoader(alone, JDK).findLoader(name));
  }

  private static void verifyIn(ClassLoader loader) throws ReflectiveOperationException {
    assertThatThrownBy(() -> loader.loadClass(Store.class.getName()))
        .isInstanceOf(ClassNotFoundException.class);
    // Enough changes to take several threads.
    Map<byte[], byte[]> entries = numbered(1500);
    Transition transition;
    try (Store store = Store.inMemory()) {
      MerkleMap map = MerkleMap.open(store, "m");
      map.commit(puts(numbered(100)));
      transition = map.commitWithWitness(puts(entries));
    }

    Class<?> proofs = loader.loadClass(Proof.class.getName());
    Class<?> roots = loader.loadClass(Root.class.getName());
    Class<?> lists = loader.loadClass(Changes.class.getName());
    Object proof =
        proofs
            .getMethod("decode", byte[].class)
            .invoke(null, (Object) transition.witness().encode());
    Object before = roots.getMethod("parse", String.class).invoke(null, "" + transition.before());
    Object changes = lists.getConstructor().newInstance();
    for (Map.Entry<byte[], byte[]> entry : entries.entrySet()) {
      lists
          .getMethod("put", byte[].class, byte[].class)
          .invoke(changes, entry.getKey(), entry.getValue());
    }

    var proves = proofs.getMethod("proves", roots, byte[].class, byte[].class);
    assertThat(proofs).isNotSameAs(Proof.class);
    assertThat(proves.invoke(proof, before, key(1), value(1))).isEqualTo(true);
    assertThat(proves.invoke(proof, before, key(100), null)).isEqualTo(true);
    assertThat(proves.invoke(proof, before, key(1), null)).isEqualTo(false);
    assertThat(proofs.getMethod("rootAfter", roots, lists).invoke(proof, before, changes))
        .hasToString(Reference.root(entries).toString());
  }
}
