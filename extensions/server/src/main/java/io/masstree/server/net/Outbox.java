package io.masstree.server.net;

import io.masstree.server.resp.Replies;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.util.concurrent.Future;
import java.nio.ByteBuffer;

/** The replies of one connection that its socket has not taken yet. */
final class Outbox {
  /** Long replies go in parts, so that a slow reader's progress shows. */
  private static final int MAX_PART = 256 << 10;

  private final Channel channel;
  private final Runnable whenSent;
  private long unsent;
  private long sent;
  private boolean isFlushDue;

  /** Makes an outbox that calls {@code whenSent} whenever a part has left. */
  Outbox(Channel channel, Runnable whenSent) {
    this.channel = channel;
    this.whenSent = whenSent;
  }

  long unsentBytes() {
    return unsent;
  }

  long sentBytes() {
    return sent;
  }

  /**
   * The replies leave once the event loop has served the other clients that are ready. A process
   * with many connections is then woken once for all, which costs more than the replies do.
   */
  void send(Replies replies) {
    for (ByteBuffer bytes = replies.toBuffer(); bytes.hasRemaining(); ) {
      int length = Math.min(bytes.remaining(), MAX_PART);
      ByteBuf part = channel.alloc().ioBuffer(length);
      part.writeBytes(bytes.array(), bytes.arrayOffset() + bytes.position(), length);
      bytes.position(bytes.position() + length);
      unsent += length;
      channel.write(part).addListener(write -> written(write, length));
    }
    if (!isFlushDue) {
      channel.eventLoop().execute(this::flush);
      isFlushDue = true;
    }
  }

  private void flush() {
    isFlushDue = false;
    channel.flush();
  }

  private void written(Future<?> write, int length) {
    unsent -= length;
    sent += length;
    if (!write.isSuccess()) {
      Clients.close(channel);
    } else {
      whenSent.run();
    }
  }
}
