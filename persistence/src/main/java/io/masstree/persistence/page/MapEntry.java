package io.masstree.persistence.page;

import static io.masstree.persistence.block.ByteReader.require;
import static io.masstree.persistence.block.ByteReader.serial;

import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.stratum.Stratum;
import io.masstree.persistence.tree.Origin;
import io.masstree.persistence.tree.Role;
import io.masstree.persistence.tree.Subtree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
    long id, long family, long parentId, long inheritsUpTo, MapSettings settings, Roots roots) {
  private static final int READ_ONLY = 1;

  MapEntry with(MapSettings newSettings) {
    return new MapEntry(id, family, parentId, inheritsUpTo, newSettings, roots);
  }

  public MapEntry with(Roots newRoots) {
    return new MapEntry(id, family, parentId, inheritsUpTo, settings, newRoots);
  }

  /** Returns the origin of the nodes that hold this map's entries as of a checkpoint. */
  public Origin originAt(long checkpoint) {
    return new Origin(family, id, checkpoint);
  }

  /** Reads a map whose stack is made of {@code strata}, or null in format 1. */
  static MapEntry read(ByteReader in, @Nullable Map<Long, Stratum> strata) {
    long id = in.varlong();
    long family = in.varlong();
    long parentId = in.varlong();
    require(0 < family && family <= id && 0 <= parentId && parentId < id);
    long inheritsUpTo = serial(in.varlong());
    MapSettings settings = new MapSettings((in.u8() & READ_ONLY) != 0, in.string(), in.string());
    Subtree base =
        Subtree.readRoot(in, strata == null ? DataFile.PAGE_FILE : Integer.MAX_VALUE, Role.BASE);
    List<Stratum> stack = new ArrayList<>();
    for (int remaining = strata == null ? 0 : in.varint(); remaining > 0; remaining--) {
      Stratum stratum = Objects.requireNonNull(strata).get(in.varlong());
      require(stratum != null && stratum.origin.family() == family);
      stack.add(Objects.requireNonNull(stratum));
    }
    return new MapEntry(id, family, parentId, inheritsUpTo, settings, new Roots(stack, base));
  }

  void write(ByteWriter out) {
    out.varint(id).varint(family).varint(parentId).varint(inheritsUpTo);
    out.u8(settings.readOnly() ? READ_ONLY : 0);
    out.string(settings.keyCodec()).string(settings.valueCodec());
    Subtree.writeRoot(roots.base(), out);
    out.varint(roots.strata().size());
    roots.strata().forEach(stratum -> out.varint(stratum.id));
  }
}
