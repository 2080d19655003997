package io.masstree.server.net;

import io.masstree.server.command.Limits;
import io.masstree.server.command.Maps;
import io.masstree.server.command.Service;
import io.masstree.server.command.Session;
import io.masstree.server.command.Step;
import io.masstree.server.resp.ProtocolException;
import io.masstree.server.resp.Replies;
import io.masstree.server.resp.RequestParser;
import io.masstree.server.work.Job;
import io.masstree.server.work.Workers;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;

/**
 * One client, on its event loop. Its requests wait in one queue, and only the first of them run,
 * here or as one job. So replies keep their order, and each request sees the writes before it.
 */
final class Connection extends ChannelInboundHandlerAdapter {
  /** The event that asks a connection to answer what it has read, and then to close. */
  static final Object STOP = new Object();

  /** Reading pauses while this much waits to be run. */
  private static final long MAX_WAITING_BYTES = 1 << 20;

  /** Every limit of a client that has not given the password. */
  private static final long BYTES_BEFORE_AUTH = 16 << 10;

  private static final int CHECKS_PER_TIMEOUT = 4;
  private static final int LINGER_SECONDS = 2;

  private enum State {
    OPEN,
    /** No more requests are taken. After the last reply, the client is given time to close. */
    DISMISSED,
    /** No more requests are taken, and the last reply closes the connection. */
    ENDING
  }

  private final SocketChannel channel;
  private final Service service;
  private final Limits limits;
  private final Workers workers;
  private final Clients clients;
  private final Clients.Account account;
  private final Session session;
  private final Outbox outbox;
  private final ArrayDeque<Step> waiting = new ArrayDeque<>();

  private RequestParser parser = new RequestParser();
  private State state = State.OPEN;
  private long waitingBytes;

  /** Whether the first steps are with a worker, or have been put off to give others a turn. */
  private boolean isBusy;

  private boolean isLingering;
  private long sentAtLastCheck;
  private int failedChecks;

  Connection(
      SocketChannel channel,
      Service service,
      Workers workers,
      Clients clients,
      Clients.Account account) {
    this.channel = channel;
    this.service = service;
    this.limits = service.limits;
    this.workers = workers;
    this.clients = clients;
    this.account = account;
    this.session = new Session(service, channel.localAddress().getPort());
    this.outbox = new Outbox(channel, () -> guarded(this::advance));
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    long period = limits.timeout().toNanos() / CHECKS_PER_TIMEOUT;
    Future<?> checks =
        context
            .executor()
            .scheduleWithFixedDelay(this::check, period, period, TimeUnit.NANOSECONDS);
    channel.closeFuture().addListener(closed -> checks.cancel(false));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf input = (ByteBuf) message;
    try {
      parse(input.nioBuffer());
    } catch (ProtocolException broken) {
      String when = session.isAuthenticated() ? "" : " (before AUTH)";
      enqueue(Step.error(broken.getMessage() + when, 0));
      stopParsing(State.DISMISSED);
    } finally {
      input.release();
    }
    if (!hasRoomToRead()) {
      channel.config().setAutoRead(false);
    }
  }

  private void parse(ByteBuffer input) throws ProtocolException {
    while (state == State.OPEN) {
      byte[][] request = parser.next(input, allowed(limits.requestBytes()));
      if (request == null) {
        return;
      }
      enqueue(session.prepare(request));
      if (session.hasQuit()) {
        stopParsing(State.DISMISSED);
      }
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    advance();
  }

  /** A client that has closed its half, as a pipe into nc does, still gets its replies. */
  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event == STOP || event instanceof ChannelInputShutdownEvent) {
      stopParsing(State.ENDING);
      advance();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    stopParsing(State.ENDING);
    advance();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    fail(failure);
  }

  private void stopParsing(State next) {
    state = next;
    parser = new RequestParser(); // Lets go of an unfinished request.
  }

  private void enqueue(Step step) {
    waiting.add(step);
    waitingBytes += step.size();
  }

  /** Does whatever can be done now. Every event ends here. */
  private void advance() {
    while (!isBusy && !waiting.isEmpty() && !hasFullOutbox() && channel.isActive()) {
      if (workers.isQuick(waiting.element())) {
        runQuickSteps();
      } else {
        workers.submit(new Job(Workers.nextJob(waiting), limits.replyBytes(), this::handBack));
        isBusy = true;
      }
    }
    if (!channel.isActive()) {
      account.hold(isBusy ? waitingBytes : 0);
      return;
    }
    account.hold(parser.heldBytes() + waitingBytes + outbox.unsentBytes());
    channel.config().setAutoRead(hasRoomToRead());
    if (state != State.OPEN && waiting.isEmpty() && outbox.unsentBytes() == 0) {
      end();
    }
  }

  private void runQuickSteps() {
    Maps maps = new Maps(service.store, null);
    Replies replies = new Replies(limits.replyBytes());
    long room = Math.min(Job.REPLY_BYTES_PER_TURN, allowed(limits.replyBytes()));
    int answered = 0;
    for (Step step : waiting) {
      if (!workers.isQuick(step) || replies.length() >= room) {
        break;
      }
      step.run(maps, replies);
      answered++;
    }
    answer(answered, replies);
    if (replies.length() >= room) {
      isBusy = true;
      resume(() -> {});
    }
  }

  /** The worker's thread calls this. */
  private void handBack(Job job) {
    resume(() -> answer(job.answered(), job.replies()));
  }

  /** Has the event loop do {@code first}, and then go on with the steps that wait. */
  private void resume(Runnable first) {
    Runnable task =
        () -> {
          isBusy = false;
          first.run();
          advance();
        };
    channel.eventLoop().execute(() -> guarded(task));
  }

  private void answer(int count, Replies replies) {
    for (int i = 0; i < count; i++) {
      waitingBytes -= waiting.remove().size();
    }
    service.commands.add(count);
    outbox.send(replies);
  }

  /** Closing on unread input resets a connection, which may take the last reply with it. */
  @SuppressWarnings("FutureReturnValueIgnored") // The close follows either way.
  private void end() {
    if (state == State.ENDING) {
      Clients.close(channel);
    } else if (!isLingering) {
      isLingering = true;
      channel.eventLoop().schedule(() -> Clients.close(channel), LINGER_SECONDS, TimeUnit.SECONDS);
      SslHandler tls = channel.pipeline().get(SslHandler.class);
      if (tls == null) {
        channel.shutdownOutput();
      } else {
        tls.closeOutbound();
      }
    }
  }

  /** Disconnects a client that has kept the server waiting for the whole timeout. */
  private void check() {
    boolean mustRead = hasFullOutbox() || (state != State.OPEN && outbox.unsentBytes() > 0);
    boolean isStuck = mustRead && outbox.sentBytes() == sentAtLastCheck;
    sentAtLastCheck = outbox.sentBytes();
    failedChecks = isStuck || !session.isAuthenticated() ? failedChecks + 1 : 0;
    if (failedChecks > CHECKS_PER_TIMEOUT) {
      clients.evict(channel, isStuck ? "has stopped reading its replies" : "has not authenticated");
    }
  }

  private boolean hasRoomToRead() {
    return state != State.OPEN || waitingBytes < allowed(MAX_WAITING_BYTES);
  }

  private boolean hasFullOutbox() {
    return outbox.unsentBytes() >= allowed(limits.replyBytes());
  }

  private long allowed(long limit) {
    return session.isAuthenticated() ? limit : Math.min(limit, BYTES_BEFORE_AUTH);
  }

  /** Netty only logs what a task throws, and the client would wait for ever. */
  private void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error failure) {
      fail(failure);
    }
  }

  private void fail(Throwable failure) {
    Clients.close(channel);
    // A reset or a failed handshake is the client's affair, and its message may quote the client.
    if (!(failure instanceof IOException || failure instanceof DecoderException)) {
      Clients.LOG.log(Level.ERROR, "Disconnected " + channel.remoteAddress(), failure);
    }
  }
}
