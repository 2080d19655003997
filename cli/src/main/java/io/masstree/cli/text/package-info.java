/** Bytes as text, for the command and its formats alike. */
@NullMarked
package io.masstree.cli.text;

import org.jspecify.annotations.NullMarked;
