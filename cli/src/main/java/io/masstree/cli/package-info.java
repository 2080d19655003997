/**
 * The {@code masstree} command. {@link io.masstree.cli.Main} parses the arguments and runs one
 * subcommand, each a class of its own.
 *
 * <p>Results go to standard output; progress, summaries and errors go to standard error.
 */
@NullMarked
package io.masstree.cli;

import org.jspecify.annotations.NullMarked;
