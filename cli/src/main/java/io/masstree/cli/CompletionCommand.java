package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code masstree completion}. */
@Command(
    name = "completion",
    description = {
      "Print a script that lets bash or zsh complete commands and options.",
      "Put this in ~/.bashrc or ~/.zshrc: source <(masstree completion)"
    })
final class CompletionCommand implements Subcommand {
  /** The shells that the script serves. */
  enum Shell {
    BASH,
    ZSH
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "SHELL",
      description = "bash or zsh; one script serves both.")
  @Nullable Shell shell;

  @Override
  public Exit run(Streams streams) {
    streams.out().write(AutoComplete.bash("masstree", Main.parser()).getBytes(UTF_8));
    return Exit.SUCCESS;
  }
}
