package io.masstree.spark;

import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.ShardManifest.Shard;
import java.util.List;

/** Sends the description of a shard between driver and task, as a manifest that lists only it. */
final class ShardCodec {
  private ShardCodec() {}

  static byte[] encode(Shard shard) {
    return new ShardManifest(false, false, List.of(shard)).encode();
  }

  static Shard decode(byte[] bytes) {
    return ShardManifest.decode("the description of a shard", bytes).shards().get(0);
  }
}
