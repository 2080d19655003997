/** Progress bars on a terminal. */
@NullMarked
package io.masstree.cli.progress;

import org.jspecify.annotations.NullMarked;
