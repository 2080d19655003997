package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.UnmatchedArgumentException;

/** {@code masstree help}. */
@Command(name = "help", description = "Show the help for a command.")
final class HelpCommand implements Subcommand {
  @Parameters(arity = "0..1", paramLabel = "COMMAND", description = "The command.")
  private @Nullable String name;

  @Override
  public Exit run(Streams streams) {
    CommandLine all = Main.parser();
    CommandLine command = name == null ? all : all.getSubcommands().get(name);
    if (command == null) {
      throw new UnmatchedArgumentException(all, List.of(name));
    }
    streams.out().write(command.getUsageMessage(Ansi.OFF).getBytes(UTF_8));
    return Exit.SUCCESS;
  }
}
