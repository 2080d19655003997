package io.masstree.server.command;

import io.masstree.server.resp.Replies;

/**
 * A request that has been checked, and bound to the map and protocol that its connection had
 * selected. It no longer depends on the connection, so any thread may run it.
 *
 * @param size what the request counts towards the limits
 */
public record Step(Access access, String map, boolean isResp3, Action action, long size) {
  /** Reads or writes a map, and gives one reply. After a conflict it runs again. */
  @FunctionalInterface
  public interface Action {
    /** If this throws, it has changed nothing. */
    void run(Keyspace keyspace, Replies out);
  }

  /** Returns a step that only gives an error. */
  public static Step error(String reply, long size) {
    return new Step(
        Access.NONE, "", /* isResp3= */ false, (keyspace, out) -> out.error(reply), size);
  }

  /**
   * Adds this step's reply, which is an error if it fails.
   *
   * @throws ColumnMapNeeded if it has to run again, and has done nothing yet
   */
  public void run(Maps maps, Replies out) {
    out.begin(isResp3);
    try {
      action.run(maps.keyspace(map), out);
    } catch (ColumnMapNeeded notYet) {
      throw notYet;
    } catch (RuntimeException failure) {
      out.takeBack();
      out.error(CommandError.replyTo(failure));
    }
  }
}
