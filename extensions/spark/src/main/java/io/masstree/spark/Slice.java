package io.masstree.spark;

import io.masstree.persistence.ShardManifest.Shard;
import java.util.Optional;
import org.apache.spark.sql.connector.read.InputPartition;
import org.jspecify.annotations.Nullable;

/** The work of one task of a read: some keys of one store. */
final class Slice implements InputPartition {
  private static final long serialVersionUID = 1L;

  private final Folder folder;
  private final String map;
  private final byte @Nullable [] encodedShard;
  private final KeySet keys;

  Slice(Folder folder, String map, @Nullable Shard shard, KeySet keys) {
    this.folder = folder;
    this.map = map;
    this.encodedShard = shard == null ? null : ShardCodec.encode(shard);
    this.keys = keys;
  }

  Folder folder() {
    return folder;
  }

  String map() {
    return map;
  }

  /** Returns what the manifest says of the store, unless it is a store on its own. */
  Optional<Shard> shard() {
    return Optional.ofNullable(encodedShard).map(ShardCodec::decode);
  }

  KeySet keys() {
    return keys;
  }

  Slice within(KeyRange bounds) {
    return new Slice(folder, map, shard().orElse(null), keys.within(bounds));
  }
}
