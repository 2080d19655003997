/** The threads that wait for the disk, so that event loops need not. */
@NullMarked
package io.masstree.server.work;

import org.jspecify.annotations.NullMarked;
