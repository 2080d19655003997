/** What every format's reader is given: one file with the options that say how to read it. */
@NullMarked
package io.masstree.cli.format.source;

import org.jspecify.annotations.NullMarked;
