package io.masstree.spark;

import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.persistence.StoreException;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The driver's side of the commit protocol. A job commits by giving its manifest the name of the
 * next generation, which only one job can do. Until then the folder's data is as it was, and
 * closing the job deletes all that it wrote.
 */
final class Job implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Job.class);
  private static final String DRAFT = "manifest.new";

  private final Folder folder;
  private final long generation;
  private final Staging staging;
  private final boolean folderIsNew;

  /** Whether a manifest lists the shards, or may. */
  private boolean keepShards;

  Job(Folder folder, long generation) throws IOException {
    this.folder = folder;
    this.generation = generation;
    this.staging = Staging.forGeneration(folder, generation);
    this.folderIsNew = !folder.exists();
  }

  Staging staging() {
    return staging;
  }

  void commit(ShardManifest manifest) throws IOException {
    staging.seal();
    Set<String> listed = manifest.shards().stream().map(Shard::path).collect(Collectors.toSet());
    sweep(staging.folder(), attempt -> !listed.contains(staging.pathOf(attempt)));
    requireAll(listed);
    staging.folder().write(DRAFT, new ByteArrayInputStream(manifest.encode()));
    staging.folder().sync();
    folder.sync();
    if (folderIsNew) {
      folder.child("..").sync();
    }
    publish(manifest);
    // The old data may go only once the new manifest is durable.
    folder.sync();
    sweep(
        folder,
        name -> ShardManifest.newestGeneration(List.of(name)).orElse(generation) < generation);
    sweep(folder, name -> isSuperseded(name) || (listed.isEmpty() && name.equals(staging.name())));
  }

  /** The old data must not make way for shards that somebody has deleted meanwhile. */
  private void requireAll(Set<String> listed) throws IOException {
    Set<String> present =
        staging.folder().names().stream().map(staging::pathOf).collect(Collectors.toSet());
    if (!present.containsAll(listed)) {
      throw newestGeneration() >= generation
          ? overtaken()
          : new IOException("shards have vanished from " + staging.folder());
    }
  }

  private void publish(ShardManifest manifest) throws IOException {
    if (newestGeneration() != generation - 1) {
      throw overtaken();
    }
    String name = ShardManifest.fileName(generation);
    keepShards = true;
    IOException failure;
    try {
      if (folder.adopt(staging.folder(), DRAFT, name)) {
        return;
      }
      failure = new IOException("cannot rename the manifest in " + folder);
    } catch (IOException e) {
      failure = e;
    }
    if (!tookEffect(manifest, failure)) {
      keepShards = false;
      throw newestGeneration() >= generation ? overtaken() : failure;
    }
  }

  /** A rename can fail after it has happened. Without the draft, it cannot happen later. */
  private boolean tookEffect(ShardManifest manifest, IOException failure) throws IOException {
    try {
      staging.folder().delete(DRAFT);
      return folder.has(ShardManifest.fileName(generation))
          && folder.manifest(generation).equals(manifest);
    } catch (IOException | StoreException e) {
      failure.addSuppressed(e);
      throw new IOException(
          "cannot tell whether the write committed: "
              + folder
              + " has all the old data or all the new",
          failure);
    }
  }

  private long newestGeneration() throws IOException {
    return ShardManifest.newestGeneration(folder.names()).orElse(0);
  }

  private IOException overtaken() {
    return new IOException(
        "another job has written to "
            + folder
            + " since this one began, so this one is not committed");
  }

  /** A job for this generation or an earlier one was replaced, has died, or can never commit. */
  private boolean isSuperseded(String name) {
    return Staging.generationOf(name).orElse(Long.MAX_VALUE) <= generation
        && !name.equals(staging.name());
  }

  /** What cannot be deleted is no part of the data, and the next commit tries again. */
  private static void sweep(Folder directory, Predicate<String> isGarbage) {
    try {
      for (String name : directory.names()) {
        if (isGarbage.test(name)) {
          deleteOrWarn(directory, name);
        }
      }
    } catch (IOException e) {
      LOG.warn("Cannot look for unused files in {}", directory, e);
    }
  }

  private static void deleteOrWarn(Folder directory, String name) {
    try {
      directory.delete(name);
    } catch (IOException e) {
      LOG.warn("Cannot delete the unused {} in {}", name, directory, e);
    }
  }

  @Override
  public void close() throws IOException {
    if (!keepShards) {
      staging.seal();
      folder.delete(staging.name());
      if (folderIsNew) {
        folder.deleteIfEmpty();
      }
    }
  }
}
