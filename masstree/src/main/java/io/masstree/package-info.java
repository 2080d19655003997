/**
 * A concurrent ordered map from byte strings to values. Start at {@link io.masstree.Masstree}.
 *
 * <p>Keys are ordered as unsigned bytes, and hold 0 to 65,535 of them. Neither keys nor values may
 * be null.
 */
@NullMarked
package io.masstree;

import org.jspecify.annotations.NullMarked;
