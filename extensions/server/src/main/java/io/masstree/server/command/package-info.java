/** What each command means. Nothing here knows of sockets or threads. */
@NullMarked
package io.masstree.server.command;

import org.jspecify.annotations.NullMarked;
