package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.cli.format.Packer;
import io.masstree.cli.format.Xlsx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar as it is handed out: it leaves out parts of its libraries, and must run by itself. */
class PackagedJarIT {
  private static final Path JAR = Path.of("target/masstree.jar");

  @TempDir Path directory;

  @Test
  void itReadsEveryFormatThatNeedsALibraryAndDrawsItsBarWithoutAWarning() throws Exception {
    List<Object> args = new ArrayList<>(List.of("load", directory.resolve("store")));
    for (Packer packer : Packer.values()) {
      args.add(Files.write(directory.resolve(packer.name()), packer.pack(packer + "\n")));
    }
    args.add(Files.write(directory.resolve("a"), new Xlsx().sheet("S", Xlsx.rows("xlsx")).bytes()));
    args.add(
        Files.writeString(directory.resolve("b"), "<urlset><url><loc>xml</loc></url></urlset>"));
    args.add(Files.writeString(directory.resolve("c"), "[\"json\"]"));

    Cli.Result load =
        ChildProcess.jar(JAR, args.toArray())
            .with("JAVA_TOOL_OPTIONS", "-Dmasstree.terminal=true")
            .run();

    assertThat(load.succeeds().err())
        .contains("Reading", "7 stored")
        .doesNotContain("WARNING", "Exception", "Error");
  }

  @Test
  void everyLibraryInItIsListedWithItsLicence() throws IOException {
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      String list =
          new String(
              jar.getInputStream(jar.getEntry("META-INF/THIRD-PARTY.txt")).readAllBytes(), UTF_8);
      List<String> libraries =
          jar.stream()
              .map(entry -> entry.getName().split("/", -1))
              .filter(
                  path ->
                      path.length == 5
                          && path[4].equals("pom.xml")
                          && !path[2].equals("io.masstree"))
              .map(path -> path[3])
              .toList();

      assertThat(libraries).isNotEmpty().allSatisfy(library -> assertThat(list).contains(library));
      assertThat(jar.getEntry("META-INF/LICENSE-Apache-2.0.txt")).isNotNull();
    }
  }
}
