package io.masstree.merkle;

import io.masstree.persistence.Batch;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreOptions.Mode;
import java.nio.file.Path;
import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/**
 * Times NOMT's workload beside its hashing alone and the same writes to a plain map: see
 * docs/merkle.md. The arguments are a directory and steps: {@code prepare} builds the two stores,
 * and {@code resident} or {@code paged} measures that mode in several JVMs.
 */
public final class CommitBenchmark {
  private static final int KEYS = Integer.getInteger("keys", 2_400_000);
  private static final int WRITES = Integer.getInteger("writes", 25_000);
  private static final int JVMS = Integer.getInteger("jvms", 3);
  private static final int WARM_UP = 4;
  private static final int MERKLE_COMMITS = 12;

  /** A plain map takes about as many to reach its own checkpoint, which is then not overcharged. */
  private static final int PLAIN_COMMITS = 36;

  private static final int LENGTH = 32;
  private static final String MAP = "state";

  /** Milliseconds a commit. */
  private record Times(double merkle, double hashing, double plain) {
    double ratio() {
      return merkle / (hashing + plain);
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Write(byte[] key, byte[] value) {}

  private CommitBenchmark() {}

  public static void main(String[] args) throws Exception {
    Path directory = Path.of(args[0]);
    if (args[1].equals("child")) {
      Times times = measure(directory, Mode.valueOf(args[2]), Long.parseLong(args[3]));
      System.out.println(times.merkle + " " + times.hashing + " " + times.plain);
      return;
    }
    for (String step : Arrays.asList(args).subList(1, args.length)) {
      if (step.equals("prepare")) {
        prepare(directory);
      } else {
        report(directory, Mode.valueOf(step.toUpperCase(Locale.ROOT)));
      }
    }
  }

  private static void prepare(Path directory) {
    try (Store plain = open(directory, "plain", Mode.PAGED);
        Store merkle = open(directory, "merkle", Mode.PAGED)) {
      plain.drop(MAP);
      merkle.drop(MAP);
      SplittableRandom values = new SplittableRandom(-1);
      try (BulkLoader loader = plain.bulkLoader(MAP)) {
        for (int id = 0; id < KEYS; id++) {
          loader.add(key(id), bytes(values));
        }
        loader.commit();
      }
      System.out.println("root " + MerkleMap.build(merkle, MAP, plain.map(MAP)).root());
    }
  }

  private static void report(Path directory, Mode mode) throws Exception {
    List<Times> runs = new ArrayList<>();
    for (int jvm = 0; jvm < JVMS; jvm++) {
      // Else the first touch of each page of the heap is much of what is timed.
      List<String> flags =
          List.of(
              "-Xms3g", "-Xmx3g", "-XX:+AlwaysPreTouch", "-Dkeys=" + KEYS, "-Dwrites=" + WRITES);
      // A seed that was used before would write values that the trie has, and so rehash less.
      long seed = new SplittableRandom().nextLong();
      String[] words =
          Jvm.output(Jvm.command(flags, CommitBenchmark.class, directory, "child", mode, seed))
              .split(" ", -1);
      double[] times = Arrays.stream(words).mapToDouble(Double::parseDouble).toArray();
      runs.add(new Times(times[0], times[1], times[2]));
    }
    System.out.println(mode + ", median and range of " + JVMS + " JVMs");
    print("Merkle commit, ms", runs, Times::merkle);
    print("Hashing alone, ms", runs, Times::hashing);
    print("Plain batch, ms", runs, Times::plain);
    print("Commit over their sum", runs, Times::ratio);
  }

  private static void print(String label, List<Times> runs, ToDoubleFunction<Times> figure) {
    double[] sorted = runs.stream().mapToDouble(figure).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "  %-22s %7.2f (%.2f to %.2f)%n",
        label,
        sorted[sorted.length / 2],
        sorted[0],
        sorted[sorted.length - 1]);
  }

  private static Times measure(Path directory, Mode mode, long seed)
      throws NoSuchAlgorithmException {
    SplittableRandom random = new SplittableRandom(seed);
    Write[][] commits = new Write[WARM_UP + PLAIN_COMMITS][WRITES];
    for (Write[] commit : commits) {
      Arrays.setAll(commit, i -> new Write(key(random.nextInt(KEYS)), bytes(random)));
    }
    double plain;
    try (Store store = open(directory, "plain", mode)) {
      StoreMap map = store.map(MAP);
      plain = time(commits, writes -> commit(store.batch(), map, writes), store::checkpoint);
    }
    commits = Arrays.copyOf(commits, WARM_UP + MERKLE_COMMITS);
    double merkle;
    int nodes;
    try (Store store = open(directory, "merkle", mode)) {
      MerkleMap map = MerkleMap.open(store, MAP);
      nodes = nodesOnPaths(map, commits[0]);
      merkle = time(commits, writes -> map.commit(changes(writes)), store::checkpoint);
    }
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    return new Times(merkle, time(commits, writes -> hash(digest, writes, nodes), () -> {}), plain);
  }

  /** The time includes {@code settle}, so that no work is left to the background. */
  private static double time(Write[][] commits, Consumer<Write[]> commit, Runnable settle) {
    System.gc();
    Arrays.stream(commits, 0, WARM_UP).forEach(commit);
    settle.run();
    long start = System.nanoTime();
    Arrays.stream(commits, WARM_UP, commits.length).forEach(commit);
    settle.run();
    return (System.nanoTime() - start) / 1e6 / (commits.length - WARM_UP);
  }

  private static void commit(Batch batch, StoreMap map, Write[] writes) {
    for (Write write : writes) {
      batch.put(map, write.key, write.value);
    }
    batch.commit();
  }

  private static Changes changes(Write[] writes) {
    Changes changes = new Changes();
    for (Write write : writes) {
      changes.put(write.key, write.value);
    }
    return changes;
  }

  /** Counts the leaves and branches on the paths of some keys, which are those of their proof. */
  private static int nodesOnPaths(MerkleMap map, Write[] writes) {
    byte[] proof = map.prove(Arrays.stream(writes).map(Write::key).toList()).encode();
    CountingHash hash = new CountingHash();
    Proof.decode(proof, hash.hashing());
    return hash.take();
  }

  /** Does the least hashing that a commit needs, on one thread, and allocates nothing. */
  private static void hash(MessageDigest digest, Write[] writes, int nodes) {
    byte[] pair = new byte[2 * LENGTH];
    for (Write write : writes) {
      hashInto(digest, write.key, pair, 0);
      hashInto(digest, write.value, pair, LENGTH);
    }
    for (int node = 0; node < nodes; node++) {
      hashInto(digest, pair, pair, node % 2 * LENGTH);
    }
  }

  private static void hashInto(MessageDigest digest, byte[] input, byte[] output, int offset) {
    digest.update(input);
    try {
      digest.digest(output, offset, LENGTH);
    } catch (DigestException e) {
      throw new AssertionError(e);
    }
  }

  private static Store open(Path directory, String name, Mode mode) {
    return Store.open(directory.resolve(name), StoreOptions.builder().mode(mode).build());
  }

  private static byte[] key(int id) {
    return bytes(new SplittableRandom(id));
  }

  private static byte[] bytes(SplittableRandom random) {
    byte[] bytes = new byte[LENGTH];
    random.nextBytes(bytes);
    return bytes;
  }
}
