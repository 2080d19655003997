package io.masstree.persistence;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Dependencies between the packages point one way. */
class ArchitectureTest {
  private static final String API = "io.masstree.persistence";

  /** Each may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "io", "monitor", "block", "tree", "stratum", "page", "salvage", "log", "map", "commit",
          "load", "engine");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importUrl(Store.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void everyPackageIsALayer() {
    assertThat(
            CLASSES.stream()
                .map(JavaClass::getPackageName)
                .filter(name -> name.startsWith(API + ".")))
        .hasSameElementsAs(LAYERS.stream().map(layer -> API + "." + layer).toList());
  }

  @Test
  void noLayerUsesOneAboveIt() {
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      String[] above =
          LAYERS.stream().skip(i + 1L).map(layer -> API + "." + layer).toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(API + "." + LAYERS.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(above)
          .check(CLASSES);
    }
  }

  @Test
  void theInternalsUseOnlyThePublicOptionsReportsAndExceptions() {
    noClasses()
        .that()
        .resideOutsideOfPackage(API)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(
            Store.class,
            StoreMap.class,
            StoreSnapshot.class,
            MapVersion.class,
            Batch.class,
            BulkLoader.class)
        .check(CLASSES);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(CLASSES.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
        .filteredOn(name -> !name.endsWith("-info"))
        .doesNotHaveDuplicates();
  }
}
