/** The bytes of RESP, the Redis protocol. */
@NullMarked
package io.masstree.server.resp;

import org.jspecify.annotations.NullMarked;
