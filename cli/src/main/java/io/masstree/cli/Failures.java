package io.masstree.cli;

import io.masstree.persistence.StoreException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.List;
import java.util.Objects;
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
    String command = failure.getCommandLine().getCommandSpec().qualifiedName();
    String help = " (see '" + command + " --help')";
    for (String word : failure.getCommandLine().getUnmatchedArguments()) {
      if (word.length() > 1 && word.startsWith("-")) {
        return "unknown option '"
            + word
            + "'; put -- before an argument with a leading dash"
            + help;
      }
    }
    if (failure instanceof UnmatchedArgumentException unmatched
        && failure.getCommandLine().getParent() == null) {
      List<String> similar = unmatched.getSuggestions();
      String hint = similar.isEmpty() ? "" : "; did you mean '" + similar.get(0) + "'?";
      return "unknown command '" + unmatched.getUnmatched().get(0) + "'" + hint + help;
    }
    return messageOf(failure) + help;
  }

  private static String messageOf(Throwable failure) {
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
