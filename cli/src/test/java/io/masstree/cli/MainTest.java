package io.masstree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
  @TempDir Path directory;

  @Test
  void everyCommandHasHelpAndIsInTheManual() throws IOException {
    String manual = Files.readString(Path.of("../docs/command.md"));
    List<String> commands =
        Cli.run("--help").succeeds().lines().stream()
            .filter(line -> line.matches("  [a-z]+ .*"))
            .map(line -> line.strip().split(" ", 2)[0])
            .toList();

    assertThat(commands).contains("load", "get", "repair");
    for (String command : commands) {
      assertThat(Cli.run(command, "--help").succeeds().out())
          .startsWith("Usage: masstree " + command)
          .isEqualTo(Cli.run("help", command).succeeds().out());
      assertThat(manual).containsPattern("`" + command + " [A-Z\\[]");
    }
  }

  @Test
  void noCommandIsWrongUsage() {
    Cli.Result result = Cli.run();

    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("Usage: masstree");
  }

  @Test
  void wrongUsageIsOneLineThatNamesTheCause() {
    Cli.run("scna", directory).fails(2, "unknown command 'scna'", "did you mean 'scan'");
    Cli.run("get", directory).fails(2, "KEY", "masstree get --help");
    Cli.run("get", directory, "a", "b").fails(2, "'b'");
    Cli.run("scan", directory, "--limt", "1").fails(2, "--limt");
    Cli.run("scan", directory, "--limit", "ten").fails(2, "--limit", "ten");
    Cli.run("scan", directory, "--limit", "-1").fails(2, "--limit", "-1");
    Cli.run("scan", directory, "--raw", "--hex").fails(2, "--raw", "--hex");
    Cli.run("put", "", "key", "value").fails(2, "STORE is empty");
  }

  @ParameterizedTest
  @CsvSource({
    "laod,load",
    "gte,get",
    "snap,snapshot",
    "Count,count",
    "help dupm,dump",
    "scan s --limt 1,--limit",
    "scan s --perfix=a,--prefix",
    "scan s -reverse,--reverse",
    "load s f --dryrun,--dry-run",
    "load s f --noheader,--no-header",
    "--verison,--version"
  })
  void aMistypedCommandOrOptionGetsASuggestion(String line, String meant) {
    Cli.run((Object[]) line.split(" ")).fails(2, "did you mean '" + meant + "'?");
  }

  @Test
  void aKeyWithALeadingDashGetsAdviceAndNoGuess() {
    Cli.run("get", directory, "-key").fails(2, "put -- before");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aUrlInPlaceOfADirectoryIsTakenForASlip() {
    String url = "https://example.org/a";
    Cli.run("put", url, "value", directory).fails(2, "STORE looks like a URL", "order");
    Cli.run("get", url, directory).fails(2, "STORE looks like a URL");
    Cli.run("load", url, directory).fails(2, "STORE looks like a URL");
    Cli.run("load", directory, url).fails(2, "FILE looks like a URL");
    Cli.run("repair", directory, url).fails(2, "TARGET looks like a URL");
    assertThat(Path.of("https:")).doesNotExist();

    Cli.run("put", directory + "/" + url, "k", "v").succeeds();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void bashCompletesCommandsOptionsAndFormats() throws Exception {
    Files.write(directory.resolve("script"), Cli.run("completion", "bash").succeeds().bytes());
    String complete =
        "source ./script; try() { COMP_WORDS=(masstree \"$@\"); COMP_CWORD=$#;"
            + " COMP_LINE=\"${COMP_WORDS[*]}\"; _complete_masstree 2>/dev/null; echo \"${COMPREPLY[*]}\"; };"
            + " try sna; try load --dry; try load --format xl";

    assertThat(ChildProcess.program("bash", "-c", complete).in(directory).run().succeeds().lines())
        .containsExactly("snapshot", "--dry-run", "xlsx");
  }

  @Test
  void anErrorNeverPassesControlCharactersToTheTerminal() {
    Cli.run("\u001b[2J\nscan").fails(2, "\\x1b[2J\\nscan");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "get k",
        "count",
        "scan",
        "stats",
        "maps",
        "diff a b",
        "check",
        "dump",
        "delete k",
        "drop a",
        "fork a b",
        "snapshot a b",
        "compact",
        "backup TARGET",
        "repair TARGET"
      })
  void onlyPutAndLoadCreateAStore(String line) {
    List<Object> args = new ArrayList<>(List.of((Object[]) line.split(" ")));
    args.replaceAll(word -> word.equals("TARGET") ? directory.resolve("target") : word);
    args.add(1, directory.resolve("missing"));

    Cli.run(args.toArray()).fails(3, "missing");
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void aDirectoryOfOtherFilesIsRefusedAndLeftAlone() throws IOException {
    Path notes = Files.writeString(directory.resolve("notes.txt"), "mine");

    Cli.run("put", directory, "k", "v").fails(3, directory.toString());
    Cli.run("put", notes, "k", "v").fails(3, notes.toString());
    assertThat(directory.toFile().list()).containsExactly("notes.txt");
    assertThat(notes).hasContent("mine");
  }

  @Test
  void besideAWriterReadsWorkAndWritesAreRefused() {
    try (Store writer = Store.open(directory)) {
      writer.map("default").put(new byte[] {'k'}, new byte[] {'v'});

      assertThat(Cli.run("get", directory, "k").succeeds().out()).isEqualTo("v\n");
      Cli.run("put", directory, "k", "w").fails(3, directory.toString());
    }
  }
}
