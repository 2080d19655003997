/** Tables, whose rows give a key from one column. */
@NullMarked
package io.masstree.cli.format.table;

import org.jspecify.annotations.NullMarked;
