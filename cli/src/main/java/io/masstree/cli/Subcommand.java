package io.masstree.cli;

import java.io.IOException;

/** One verb of the command. Picocli fills in its annotated fields before it runs. */
interface Subcommand {
  /** Does the work. Whatever this throws, {@link Failures} turns into a line and an exit code. */
  Exit run(Streams streams) throws IOException;
}
