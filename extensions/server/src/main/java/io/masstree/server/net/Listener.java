package io.masstree.server.net;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.masstree.server.command.Service;
import io.masstree.server.work.Workers;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** The listening socket and its event loops, from the first client to the last. */
public final class Listener implements AutoCloseable {
  /** The other cores are left to the writer, the readers and the store's background work. */
  private static final int LOOPS = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);

  private static final int GRACE_SECONDS = 3;
  private static final byte[] TOO_MANY =
      "-ERR max number of clients reached\r\n".getBytes(US_ASCII);

  private final Service service;
  private final @Nullable SSLContext tls;
  private final Clients clients;
  private final EventLoopGroup loops;
  private final ChannelGroup connections;
  private final Workers workers;
  private final Channel socket;
  private final InetSocketAddress address;

  /** Starts to listen, or throws {@link UncheckedIOException} and leaves no thread behind. */
  public Listener(Service service, InetSocketAddress wanted, @Nullable SSLContext tls) {
    this.service = service;
    this.tls = tls;
    clients = new Clients(service);
    loops =
        new MultiThreadIoEventLoopGroup(
            LOOPS, new DefaultThreadFactory("masstree-server-loop"), NioIoHandler.newFactory());
    connections = new DefaultChannelGroup(loops.next(), /* stayClosed= */ true);
    workers = new Workers(service.store);
    ChannelFuture bound = bootstrap(wanted).bind(wanted).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      stopThreads();
      String message =
          "cannot listen on port %d of %s: %s"
              .formatted(wanted.getPort(), wanted.getHostString(), bound.cause().getMessage());
      throw new UncheckedIOException(message, new IOException(message, bound.cause()));
    }
    socket = bound.channel();
    address = (InetSocketAddress) socket.localAddress();
  }

  private ServerBootstrap bootstrap(InetSocketAddress wanted) {
    // A socket of both families would take 0.0.0.0 to mean every IPv6 address too.
    SocketProtocolFamily family =
        wanted.getAddress() instanceof Inet4Address
            ? SocketProtocolFamily.INET
            : SocketProtocolFamily.INET6;
    ChannelFactory<ServerChannel> sockets =
        () -> new NioServerSocketChannel(SelectorProvider.provider(), family);
    return new ServerBootstrap()
        .group(loops)
        .channelFactory(sockets)
        .childOption(ChannelOption.ALLOCATOR, PooledByteBufAllocator.DEFAULT)
        .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
        .childOption(ChannelOption.SO_KEEPALIVE, true)
        .childOption(ChannelOption.TCP_NODELAY, true)
        .childHandler(
            new ChannelInitializer<SocketChannel>() {
              @Override
              protected void initChannel(SocketChannel channel) {
                welcome(channel);
              }
            });
  }

  private void welcome(SocketChannel channel) {
    Clients.Account account = clients.admit(channel);
    if (account == null) {
      // A handshake, only to say no, would let the excess take memory and time after all.
      byte[] refusal = tls == null ? TOO_MANY : new byte[0];
      channel
          .writeAndFlush(Unpooled.wrappedBuffer(refusal))
          .addListener(ChannelFutureListener.CLOSE);
      return;
    }
    if (tls != null) {
      SSLEngine engine = tls.createSSLEngine();
      engine.setUseClientMode(false);
      channel.pipeline().addLast(new SslHandler(engine));
    }
    channel.pipeline().addLast(new Connection(channel, service, workers, clients, account));
    connections.add(channel);
  }

  public InetSocketAddress address() {
    return address;
  }

  /** Takes no more requests, gives the replies to the others some time to leave, and stops. */
  @Override
  public void close() {
    socket.close().awaitUninterruptibly();
    connections.forEach(channel -> channel.pipeline().fireUserEventTriggered(Connection.STOP));
    connections.newCloseFuture().awaitUninterruptibly(GRACE_SECONDS, TimeUnit.SECONDS);
    connections.close().awaitUninterruptibly();
    stopThreads();
  }

  /** Workers hand their last jobs back to the event loops, so those end last. */
  private void stopThreads() {
    workers.close();
    loops.shutdownGracefully(0, GRACE_SECONDS, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
