/** Formats that have an entry a line, with no columns to pick. */
@NullMarked
package io.masstree.cli.format.lines;

import org.jspecify.annotations.NullMarked;
