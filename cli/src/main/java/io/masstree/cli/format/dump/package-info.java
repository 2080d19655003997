/** The formats that {@code dump} writes. */
@NullMarked
package io.masstree.cli.format.dump;

import org.jspecify.annotations.NullMarked;
