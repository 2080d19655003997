package io.masstree.persistence.page;

import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.tree.Subtree;
import org.jspecify.annotations.Nullable;

/**
 * One map in the catalog.
 *
 * @param id a number that no other map of the store ever had, and above those of all earlier maps
 * @param family the id of the first map in its line of forks
 * @param parentId the map that it was forked from, or 0
 * @param inheritsUpTo the last checkpoint whose leaves it can have inherited from that parent
 */
public record MapEntry(
    long id,
    long family,
    long parentId,
    long inheritsUpTo,
    MapSettings settings,
    @Nullable Subtree root) {
  private static final int READ_ONLY = 1;

  MapEntry with(MapSettings newSettings) {
    return new MapEntry(id, family, parentId, inheritsUpTo, newSettings, root);
  }

  MapEntry inheritingUpTo(long checkpoint) {
    return new MapEntry(id, family, parentId, checkpoint, settings, root);
  }

  MapEntry withRoot(@Nullable Subtree newRoot) {
    return new MapEntry(id, family, parentId, inheritsUpTo, settings, newRoot);
  }

  static MapEntry read(ByteReader in) {
    long id = in.varlong();
    long family = in.varlong();
    long parentId = in.varlong();
    ByteReader.require(0 < family && family <= id && 0 <= parentId && parentId < id);
    long inheritsUpTo = ByteReader.serial(in.varlong());
    MapSettings settings = new MapSettings((in.u8() & READ_ONLY) != 0, in.string(), in.string());
    int height = in.u8();
    Subtree root = height == 0 ? null : Subtree.read(in, height - 1);
    return new MapEntry(id, family, parentId, inheritsUpTo, settings, root);
  }

  void write(ByteWriter out) {
    out.varint(id).varint(family).varint(parentId).varint(inheritsUpTo);
    out.u8(settings.readOnly() ? READ_ONLY : 0);
    out.string(settings.keyCodec()).string(settings.valueCodec());
    if (root == null) {
      out.u8(0);
    } else {
      root.write(out.u8(root.level() + 1));
    }
  }
}
