package io.masstree.server.net;

import io.masstree.server.command.Service;
import io.netty.channel.Channel;
import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Holds all clients together to their limits: how many they are, and the memory that they take. */
final class Clients {
  static final System.Logger LOG = System.getLogger("io.masstree.server");

  private final Service service;
  private final Set<Account> accounts = ConcurrentHashMap.newKeySet();

  Clients(Service service) {
    this.service = service;
  }

  /** Returns the account of a new client, or null if there are too many. */
  @Nullable Account admit(Channel channel) {
    if (service.connected.incrementAndGet() > service.limits.connections()) {
      service.connected.decrementAndGet();
      service.rejected.increment();
      return null;
    }
    Account account = new Account(channel);
    accounts.add(account);
    channel
        .closeFuture()
        .addListener(
            closed -> {
              accounts.remove(account);
              service.connected.decrementAndGet();
            });
    return account;
  }

  /** Disconnects a client that is over a limit, and logs why. */
  void evict(Channel channel, String reason) {
    service.evicted.increment();
    LOG.log(Level.WARNING, "Disconnected " + channel.remoteAddress() + ", which " + reason);
    close(channel);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
  static void close(Channel channel) {
    channel.close();
  }

  private synchronized void evictLargest() {
    while (service.clientMemory.get() > service.limits.clientMemory()) {
      Account largest = null;
      long most = 0;
      for (Account account : accounts) {
        long held = account.held;
        if (held > most) {
          largest = account;
          most = held;
        }
      }
      if (largest == null) {
        return;
      }
      largest.writeOff();
      evict(largest.channel, "held most when clients' memory was full: " + most + " bytes");
    }
  }

  /** The memory that one client's requests and replies take. */
  final class Account {
    private final Channel channel;
    private volatile long held;
    private boolean isWrittenOff;

    private Account(Channel channel) {
      this.channel = channel;
    }

    /** Notes what the client holds now. If that is too much, some client is disconnected. */
    void hold(long bytes) {
      long before = held;
      if (bytes != before && book(bytes) > service.limits.clientMemory() && bytes > before) {
        evictLargest();
      }
    }

    private synchronized long book(long bytes) {
      long change = isWrittenOff ? 0 : bytes - held;
      held += change;
      return service.clientMemory.addAndGet(change);
    }

    /** Counts the memory as free at once, so that no second client goes for the same excess. */
    private synchronized void writeOff() {
      book(0);
      isWrittenOff = true;
    }
  }
}
