/** A store over the Redis protocol. Start at {@link io.masstree.server.Server}. */
module io.masstree.server {
  requires io.masstree.collections;
  requires io.netty.buffer;
  requires io.netty.codec;
  requires io.netty.common;
  requires io.netty.handler;
  requires io.netty.transport;
  requires static org.jspecify;
  requires transitive io.masstree.persistence;

  exports io.masstree.server;
}
