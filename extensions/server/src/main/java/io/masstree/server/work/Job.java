package io.masstree.server.work;

import io.masstree.persistence.Store;
import io.masstree.server.command.ColumnMapNeeded;
import io.masstree.server.command.CommandError;
import io.masstree.server.command.Maps;
import io.masstree.server.command.Step;
import io.masstree.server.resp.Replies;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Steps in a row of one connection, which another thread runs. That connection waits for it. */
public final class Job {
  /** With this much to send, a connection lets the others have a turn. */
  public static final int REPLY_BYTES_PER_TURN = 1 << 20;

  private static final long RETRY_NANOS = 10_000_000;

  private final List<Step> steps;
  private final Consumer<Job> whenDone;
  private final Replies replies;

  private int answered;
  private @Nullable ColumnMapNeeded neededMap;

  /** Makes a job that is handed to {@code whenDone} once its replies may be sent. */
  public Job(List<Step> steps, long replyLimit, Consumer<Job> whenDone) {
    this.steps = steps;
    this.whenDone = whenDone;
    this.replies = new Replies(replyLimit);
  }

  List<Step> steps() {
    return steps;
  }

  /** Returns how many of the steps have their reply. The others are still to be run. */
  public int answered() {
    return answered;
  }

  public Replies replies() {
    return replies;
  }

  /** Runs the steps from the start, and returns the size of their requests and replies. */
  long run(Maps maps) {
    forgetReplies();
    long size = 0;
    while (answered < steps.size() && replies.length() < REPLY_BYTES_PER_TURN) {
      Step step = steps.get(answered);
      try {
        step.run(maps, replies);
      } catch (ColumnMapNeeded needed) {
        neededMap = needed;
        break;
      }
      answered++;
      size += step.size();
    }
    return size + replies.length();
  }

  /** Creates the map at which the run stopped, if any, or else fails the step that needs it. */
  void createNeededMap(Store store) {
    try {
      if (neededMap != null) {
        neededMap.createIn(store);
      }
    } catch (RuntimeException | Error failure) {
      replies.error(CommandError.replyTo(failure));
      answered++;
    }
  }

  /**
   * Hands the job back. Its connection waits for that, so a full heap only delays it.
   *
   * @param failure if not null, the reply to every step, since each may have read a lost write
   */
  void finish(@Nullable Throwable failure) {
    while (true) {
      try {
        if (failure != null) {
          fail(failure);
        }
        whenDone.accept(this);
        return;
      } catch (OutOfMemoryError heapIsFull) {
        LockSupport.parkNanos(RETRY_NANOS);
      }
    }
  }

  private void fail(Throwable failure) {
    forgetReplies();
    String reply = CommandError.replyTo(failure);
    for (; answered < steps.size(); answered++) {
      replies.error(reply);
    }
  }

  private void forgetReplies() {
    replies.clear();
    answered = 0;
    neededMap = null;
  }
}
