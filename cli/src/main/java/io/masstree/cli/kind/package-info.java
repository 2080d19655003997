/** Shows each kind of collection to the commands as lines of fields. */
@NullMarked
package io.masstree.cli.kind;

import org.jspecify.annotations.NullMarked;
