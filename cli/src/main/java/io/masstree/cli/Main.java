package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The entry point of the {@code masstree} command. */
@Command(
    name = "masstree",
    description = "Loads, reads and maintains a store of ordered key-value maps.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Exit codes: 0 success, 1 not found or not proved, 2 wrong usage or bad input,",
      "3 a store that is missing, locked, damaged or failing."
    })
public final class Main {
  /** In the order of the help text. */
  private static final List<Class<? extends Subcommand>> SUBCOMMANDS =
      List.of(
          LoadCommand.class,
          GetCommand.class,
          PutCommand.class,
          DeleteCommand.class,
          ScanCommand.class,
          CountCommand.class,
          StatsCommand.class,
          CopyCommand.Fork.class,
          CopyCommand.Snapshot.class,
          MapsCommand.class,
          DiffCommand.class,
          RenameCommand.class,
          DropCommand.class,
          BackupCommand.class,
          CompactCommand.class,
          CheckCommand.class,
          RepairCommand.class,
          DumpCommand.class,
          ServeCommand.class,
          RootCommand.class,
          ProveCommand.class,
          VerifyCommand.class,
          HelpCommand.class,
          CompletionCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  private Main() {}

  /** Runs the command and exits with its code. */
  public static void main(String[] args) {
    // No option has such a type, and loading their converters would delay every command.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.setProperty("picocli.disable.closures", "true");
    if (args.length == 0 || !args[0].equals("serve")) {
      // Only a server has to outlive a full heap.
      System.setProperty("io.masstree.rehearsal", "false");
    }
    Streams streams = Streams.ofProcess();
    Exit exit;
    try {
      exit = run(streams, Arguments.ofProcess(args));
    } catch (CommandException unreadableArgument) {
      exit = Failures.report(unreadableArgument, streams);
    }
    System.exit(exit.code());
  }

  static Exit run(Streams streams, String... args) {
    // Closing flushes, so the results so far come out before the line that explains a failure.
    try (Output out = streams.out()) {
      ParseResult parsed = parse(args);
      if (parsed.isVersionHelpRequested()) {
        out.line("masstree " + version());
        return Exit.SUCCESS;
      }
      return dispatch(parsed.hasSubcommand() ? parsed.subcommand() : parsed, streams);
    } catch (IOException | RuntimeException | OutOfMemoryError failure) {
      return Failures.report(failure, streams);
    }
  }

  private static ParseResult parse(String[] args) {
    Warmup warmup = new Warmup(args);
    warmup.start();
    try {
      return parser(args).parseArgs(args);
    } finally {
      warmup.finish();
    }
  }

  private static Exit dispatch(ParseResult parsed, Streams streams) throws IOException {
    CommandLine command = parsed.commandSpec().commandLine();
    if (parsed.isUsageHelpRequested()) {
      streams.out().write(command.getUsageMessage(Ansi.OFF).getBytes(UTF_8));
      return Exit.SUCCESS;
    }
    if (command.getCommand() instanceof Subcommand subcommand) {
      return subcommand.run(streams);
    }
    streams.err().print(command.getUsageMessage(Ansi.OFF));
    return Exit.BAD_INPUT;
  }

  /** Returns the parser for these arguments; that for none knows every subcommand. */
  static CommandLine parser(String... args) {
    CommandLine parser = new CommandLine(new Main());
    for (Class<? extends Subcommand> subcommand : subcommandsFor(args)) {
      parser.addSubcommand(subcommand);
    }
    // Keys are arbitrary text: "@home" is no file of arguments, and "-hello" asks for no help.
    return parser
        .setExpandAtFiles(false)
        .setPosixClusteredShortOptionsAllowed(false)
        .setAllowOptionsAsOptionParameters(true)
        .setAllowSubcommandsAsOptionParameters(true)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  /** Picocli's reflection is most of the start-up time, so it sees only the subcommand named. */
  private static List<Class<? extends Subcommand>> subcommandsFor(String[] args) {
    for (Class<? extends Subcommand> subcommand : SUBCOMMANDS) {
      if (args.length > 0 && subcommand.getAnnotation(Command.class).name().equals(args[0])) {
        return List.of(subcommand);
      }
    }
    return SUBCOMMANDS;
  }

  private static String version() {
    String version = Main.class.getPackage().getImplementationVersion();
    return Objects.requireNonNullElse(version, "(not packaged)");
  }
}
