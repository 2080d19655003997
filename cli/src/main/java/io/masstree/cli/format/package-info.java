/**
 * The file formats that {@code load} reads and {@code dump} writes.
 *
 * <p>{@link io.masstree.cli.format.Input} is the way in. It turns a file into UTF-8 in one place,
 * {@code Decoding}, so that every format's reader works on bytes and reports through one {@code
 * Source}. Whatever is assumed about a file, and not stated by an option, becomes a note in the
 * summary. {@link io.masstree.cli.format.Dump} is the way out.
 */
@NullMarked
package io.masstree.cli.format;

import org.jspecify.annotations.NullMarked;
