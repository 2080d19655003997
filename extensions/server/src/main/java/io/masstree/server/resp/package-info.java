/** The bytes of RESP2, the Redis protocol. */
@NullMarked
package io.masstree.server.resp;

import org.jspecify.annotations.NullMarked;
