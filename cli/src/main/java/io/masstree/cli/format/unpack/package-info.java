/** The way from a file's bytes to its text in UTF-8. */
@NullMarked
package io.masstree.cli.format.unpack;

import org.jspecify.annotations.NullMarked;
