package io.masstree.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Child JVMs whose stack or heap really runs out, in each {@link Scenario}. */
@Tag("long")
class ExhaustedJvmTest {
  /** Keeps the frames that fill the stack at one size, while the tree's are compiled. */
  private static final String STEADY_FRAMES =
      "-XX:CompileCommand=exclude," + ShortStack.class.getName() + "::*";

  private static final int UNTIL_COMPILED = 1_000;

  private static final String TEST_CLASSES =
      "io.masstree.(faults|Trees|Restructuring|SampleKeys|trie.Cursors|\\S*Checker).*";

  private static final String CORE_CLASSES =
      "io.masstree.(bordernode|cursor|trie|Masstree|Snapshot).*";
  private static final String LAMBDA = "$$Lambda";

  @TempDir Path directory;

  @Test
  void interpretedTreeSurvivesAnOverflowAtEveryDepth() throws Exception {
    // The smallest interpreted frame has about 11 words, so finer steps would repeat each other.
    run("stack", 1, "-Xint", "-Dstride=11");
  }

  @Test
  void compiledTreeSurvivesAnOverflowAtEveryDepth() throws Exception {
    run("stack", UNTIL_COMPILED, STEADY_FRAMES);
  }

  @Test
  void treeSurvivesAFullHeap() throws Exception {
    run("heap", UNTIL_COMPILED, "-Xmx8m", "-XX:-UseTLAB");
  }

  @Test
  void firstUseAtTheEndOfTheStackBreaksNoClass() throws Exception {
    run("first use", 0);
  }

  @Test
  void noClassOrLambdaIsLeftToLoadAfterTheFirstTree() throws Exception {
    String output = run("later use", 0, "-Xlog:class+load:stdout:none");

    int firstTree = output.indexOf(Exhaustion.FIRST_TREE_MADE);
    List<String> preloaded = classesOfTheTree(output.substring(0, firstTree));
    assertThat(classesOfTheTree(output.substring(firstTree))).isEmpty();
    assertThat(preloaded)
        .filteredOn(name -> name.matches(CORE_CLASSES) && !name.contains(LAMBDA))
        .hasSizeGreaterThan(30)
        .allSatisfy(
            name ->
                assertThat(preloaded)
                    .filteredOn(other -> other.startsWith(name + LAMBDA))
                    .as("the lambdas of %s", name)
                    .hasSize(lambdasOf(name)));
  }

  private static List<String> classesOfTheTree(String log) {
    return log.lines()
        .filter(line -> line.startsWith("io.masstree.") && !line.matches(TEST_CLASSES))
        .map(line -> line.substring(0, line.indexOf(' ')))
        .toList();
  }

  /** Counts the places where a class makes a lambda or a method reference. */
  private static int lambdasOf(String className) throws IOException {
    ClassNode code = new ClassNode();
    new ClassReader(className).accept(code, 0);
    int lambdas = 0;
    for (MethodNode method : code.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof InvokeDynamicInsnNode call
            && call.bsm.getOwner().endsWith("LambdaMetafactory")) {
          lambdas++;
        }
      }
    }
    return lambdas;
  }

  @Tag("soak")
  @ParameterizedTest
  @ValueSource(strings = {"-XX:TieredStopAtLevel=1", "-XX:-TieredCompilation"})
  void treeSurvivesWithEitherCompilerAlone(String compiler) throws Exception {
    run("stack", 10 * UNTIL_COMPILED, STEADY_FRAMES, compiler);
    run("heap", 10 * UNTIL_COMPILED, "-Xmx8m", "-XX:-UseTLAB", compiler);
  }

  private String run(String program, int rehearsals, String... flags) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:MaxJavaStackTraceDepth=30"));
    command.addAll(List.of(flags));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Exhaustion.class.getName(), program, Integer.toString(rehearsals)));
    Path log = directory.resolve("output");
    Process child =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      // Only a lock that was left held takes this long.
      boolean hasEnded = child.waitFor(3, TimeUnit.MINUTES);
      String output = Files.readString(log);
      assertThat(hasEnded && child.exitValue() == 0).as("%s", output).isTrue();
      return output;
    } finally {
      child.destroyForcibly();
    }
  }
}
