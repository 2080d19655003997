package io.masstree.server.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.persistence.MapInfo;
import io.masstree.persistence.StoreMetrics;
import io.masstree.persistence.StoreOptions;
import io.masstree.server.resp.Replies;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** {@code INFO [section...]}, with Redis's names for whatever Redis has too. */
final class InfoCommand implements Step.Action {
  private static final Set<String> EVERYTHING = Set.of("all", "default", "everything");

  private final Service service;
  private final int port;
  private final Arguments arguments;

  InfoCommand(Session session, Arguments arguments) {
    this.service = session.service;
    this.port = session.port;
    this.arguments = arguments;
  }

  @Override
  public void run(Keyspace keyspace, Replies out) {
    List<String> sections = new ArrayList<>();
    add(sections, "Server", this::server);
    add(sections, "Clients", this::clients);
    add(sections, "Memory", this::memory);
    add(sections, "Persistence", this::persistence);
    add(sections, "Stats", this::stats);
    add(sections, "Replication", () -> List.of("role:master", "connected_slaves:0"));
    add(sections, "Cluster", () -> List.of("cluster_enabled:0"));
    add(sections, "Keyspace", this::maps);
    out.report(String.join("\r\n", sections));
  }

  private void add(List<String> sections, String title, Supplier<List<String>> lines) {
    boolean isWanted = arguments.count() == 1;
    for (int i = 1; i < arguments.count(); i++) {
      isWanted |=
          EVERYTHING.contains(arguments.word(i)) || title.equalsIgnoreCase(arguments.word(i));
    }
    if (isWanted) {
      StringBuilder section = new StringBuilder("# " + title + "\r\n");
      lines.get().forEach(line -> section.append(line).append("\r\n"));
      sections.add(section.toString());
    }
  }

  private List<String> server() {
    return List.of(
        "redis_version:" + Service.REDIS_VERSION,
        "server_name:masstree",
        "redis_mode:standalone",
        "process_id:" + ProcessHandle.current().pid(),
        "tcp_port:" + port,
        "uptime_in_seconds:"
            + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - service.startedAt));
  }

  private List<String> clients() {
    return List.of(
        "connected_clients:" + service.connected.get(),
        "maxclients:" + service.limits.connections(),
        "blocked_clients:0");
  }

  private List<String> memory() {
    Runtime jvm = Runtime.getRuntime();
    return List.of(
        "used_memory:" + (jvm.totalMemory() - jvm.freeMemory()),
        "mem_clients_normal:" + service.clientMemory.get(),
        "max_heap:" + jvm.maxMemory());
  }

  private List<String> persistence() {
    StoreOptions options = service.store.options();
    StoreMetrics metrics = service.store.metrics();
    return List.of(
        "loading:0",
        "mode:" + options.mode().name().toLowerCase(Locale.ROOT),
        "durability:" + options.durability().name().toLowerCase(Locale.ROOT),
        "commits:" + metrics.commits(),
        "syncs:" + metrics.syncs(),
        "checkpoints:" + metrics.checkpoints(),
        "stalls:" + metrics.stalls());
  }

  private List<String> stats() {
    return List.of(
        "total_connections_received:" + service.sessions.get(),
        "total_commands_processed:" + service.commands.sum(),
        "rejected_connections:" + service.rejected.sum(),
        "evicted_clients:" + service.evicted.sum());
  }

  private List<String> maps() {
    return service.store.maps().stream()
        .filter(map -> map.size() > 0)
        .map(map -> label(map) + ":keys=" + map.size() + ",expires=0,avg_ttl=0")
        .toList();
  }

  /** Parsers expect a number after "db", and would trip over a colon or a comma in a name. */
  private static String label(MapInfo map) {
    if (map.name().equals(Session.DEFAULT_MAP)) {
      return "db0";
    }
    boolean isNumber = map.name().matches("[1-9][0-9]{0,8}");
    return (isNumber ? "db" : "map_") + URLEncoder.encode(map.name(), UTF_8);
  }
}
