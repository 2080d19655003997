/** The connections on their event loops, each held to its limits. */
@NullMarked
package io.masstree.server.net;

import org.jspecify.annotations.NullMarked;
