/**
 * Reads a file of any format for {@code load}.
 *
 * <p>{@link io.masstree.cli.format.Input} is the way in. The package {@code unpack} turns a file
 * into UTF-8, {@code Detection} tells its format, and that format's reader delivers entries through
 * a {@code Source}. Whatever is assumed about a file, and not stated by an option, becomes a note
 * in the summary. A guess needs evidence: where two readings remain likely, the file is refused
 * with the options that decide.
 */
@NullMarked
package io.masstree.cli.format;

import org.jspecify.annotations.NullMarked;
