package io.masstree.persistence;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.io.Checksums;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The bytes of a {@link ShardManifest}, as docs/spark.md gives them. */
final class ManifestFormat {
  private static final byte[] MAGIC = "MASSSHRD".getBytes(US_ASCII);
  private static final int VERSION = 1;

  private static final int PREAMBLE_CHECKSUM_AT = 16;
  private static final int BODY_CHECKSUM_AT = 20;
  private static final int BODY_AT = 24;

  private static final int TEXT_KEYS = 1;
  private static final int TEXT_VALUES = 2;

  /** Damage, for the caller to report in its own way: not every file has a {@code Path}. */
  static final class Malformed extends Exception {
    private static final long serialVersionUID = 1L;

    Malformed(String description) {
      super(description);
    }
  }

  private ManifestFormat() {}

  static byte[] encode(ShardManifest manifest) {
    ByteWriter out = new ByteWriter().bytes(MAGIC, 0, MAGIC.length).u32(VERSION).u32(0);
    out.u32(Checksums.of(out.array(), 0, PREAMBLE_CHECKSUM_AT)).u32(0);
    out.u8((manifest.textKeys() ? TEXT_KEYS : 0) | (manifest.textValues() ? TEXT_VALUES : 0));
    out.varint(manifest.shards().size());
    for (Shard shard : manifest.shards()) {
      out.string(shard.path()).sized(shard.firstKey).sized(shard.lastKey);
      out.varint(shard.entries()).varint(shard.bytes());
    }
    out.setU32(BODY_CHECKSUM_AT, Checksums.of(out.array(), BODY_AT, out.size() - BODY_AT));
    return Arrays.copyOf(out.array(), out.size());
  }

  static ShardManifest decode(String file, byte[] bytes) throws Malformed {
    if (bytes.length < BODY_AT || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new Malformed("it does not start as a manifest of shards");
    }
    ByteReader in = new ByteReader(bytes, MAGIC.length);
    int version = in.u32();
    int features = in.u32();
    if (in.u32() != Checksums.of(bytes, 0, PREAMBLE_CHECKSUM_AT)) {
      throw new Malformed("wrong checksum in the preamble");
    } else if (version != VERSION) {
      throw new StoreException(
          "%s has format version %s, and this library reads none above version %s"
              .formatted(file, Integer.toUnsignedString(version), VERSION));
    } else if (features != 0) {
      throw new StoreException(file + " needs features that this library lacks");
    } else if (in.u32() != Checksums.of(bytes, BODY_AT, bytes.length - BODY_AT)) {
      throw new Malformed("wrong checksum");
    }
    try {
      ShardManifest manifest = readBody(in);
      ByteReader.require(in.position() == bytes.length);
      return manifest;
    } catch (IndexOutOfBoundsException e) {
      throw new Malformed("its fields are malformed");
    } catch (IllegalArgumentException e) {
      throw new Malformed(String.valueOf(e.getMessage()));
    }
  }

  private static ShardManifest readBody(ByteReader in) {
    int flags = in.u8();
    ByteReader.require((flags & ~(TEXT_KEYS | TEXT_VALUES)) == 0);
    List<Shard> shards = new ArrayList<>();
    for (int left = in.varint(); left > 0; left--) {
      shards.add(new Shard(in.string(), in.sized(), in.sized(), in.varlong(), in.varlong()));
    }
    return new ShardManifest((flags & TEXT_KEYS) != 0, (flags & TEXT_VALUES) != 0, shards);
  }
}
