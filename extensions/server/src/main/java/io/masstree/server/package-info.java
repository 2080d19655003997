/** Serves a store over the Redis protocol. Start at {@link io.masstree.server.Server}. */
@NullMarked
package io.masstree.server;

import org.jspecify.annotations.NullMarked;
