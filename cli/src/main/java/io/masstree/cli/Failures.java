package io.masstree.cli;

import io.masstree.persistence.StoreException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command throws into one line on standard error and an exit code. */
final class Failures {
  /** Set this system property to see the stack trace too. */
  private static final String TRACE_PROPERTY = "masstree.trace";

  private Failures() {}

  static Exit report(Throwable failure, Streams streams) {
    if (failure instanceof Output.Failed output && output.readerLeft()) {
      return Exit.SUCCESS;
    }
    CommandException explained = explain(failure);
    streams.note("masstree: " + explained.getMessage());
    if (Boolean.getBoolean(TRACE_PROPERTY)) {
      failure.printStackTrace(streams.err());
    }
    return explained.exit();
  }

  /** Returns the file and the cause: some I/O exceptions' own messages give only the file. */
  static String describe(IOException failure) {
    String message = messageOf(failure);
    if (failure instanceof NoSuchFileException) {
      return message + ": no such file or directory";
    } else if (failure instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (failure instanceof NotDirectoryException) {
      return message + ": not a directory";
    } else if (failure instanceof FileAlreadyExistsException) {
      return message + ": already exists";
    }
    return message;
  }

  private static CommandException explain(Throwable failure) {
    if (failure instanceof CommandException explained) {
      return explained;
    } else if (failure instanceof ParameterException usage) {
      return CommandException.badInput(describeUsage(usage));
    } else if (failure instanceof IllegalArgumentException
        || failure instanceof UnsupportedOperationException) {
      return CommandException.badInput(messageOf(failure));
    }
    return new CommandException(Exit.FAILED, describeFailure(failure));
  }

  private static String describeFailure(Throwable failure) {
    if (failure instanceof StoreException) {
      return messageOf(failure);
    } else if (failure instanceof Output.Failed) {
      return "cannot write to standard output: " + failure.getMessage();
    } else if (failure instanceof IOException io) {
      return describe(io);
    } else if (failure instanceof UncheckedIOException unchecked) {
      return describe(Objects.requireNonNull(unchecked.getCause()));
    } else if (failure instanceof OutOfMemoryError) {
      return "out of memory; allow more, as in JAVA_OPTS=-Xmx4g";
    }
    return "internal error: " + failure + " (JAVA_OPTS=-D" + TRACE_PROPERTY + "=true shows where)";
  }

  private static String describeUsage(ParameterException failure) {
    CommandLine command = failure.getCommandLine();
    String help = " (see '" + command.getCommandSpec().qualifiedName() + " --help')";
    for (String word : command.getUnmatchedArguments()) {
      if (word.length() > 1 && word.startsWith("-")) {
        String guess = Suggestions.option(command, word);
        String hint = guess.isEmpty() ? "; put -- before an argument with a leading dash" : guess;
        return "unknown option '" + word + "'" + hint + help;
      }
    }
    if (failure instanceof UnmatchedArgumentException unmatched && command.getParent() == null) {
      String word = unmatched.getUnmatched().get(0);
      return "unknown command '" + word + "'" + Suggestions.command(command, word) + help;
    }
    return messageOf(failure) + help;
  }

  private static String messageOf(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
