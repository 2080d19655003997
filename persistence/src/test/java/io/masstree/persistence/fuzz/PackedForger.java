package io.masstree.persistence.fuzz;

import static io.masstree.persistence.format.DocumentedBlocks.FRAME;
import static io.masstree.persistence.format.Fields.varint;

import io.masstree.persistence.format.DocumentedBlocks;
import io.masstree.persistence.format.Feature;
import io.masstree.persistence.format.Pieces;
import io.masstree.persistence.format.Reference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Edits the live blocks of a store's data files, before or after their compression.
 *
 * <p>A packed block has no spare bytes by which to keep its checksum. So an edited block is added
 * to the end of its file, as is every node above it, and the catalog and the list of shared blocks
 * are written anew. All that describes the block then agrees with it, but for its entries' number.
 */
public final class PackedForger {
  /** Where an edit comes in. */
  public enum Part {
    /** The body, uncompressed. */
    BODY,
    /** All bytes after the checksum. */
    STORED
  }

  /** A block, and how many the walk has finished before it. */
  public record Visit(int index, char kind) {}

  /** Sees every live block once, each after all that it refers to. */
  public interface Editor {
    void edit(Visit block, Part part, Region bytes);
  }

  private record Forged(Reference block, long weight, int leafSum) {}

  private static final int ROOM_TO_GROW = 128;
  private static final int REFERENCES_IN_HEADER = 32;
  private static final int CODEC_AT = 5;

  private final Map<String, byte[]> files;
  private final Editor editor;
  private final DocumentedBlocks source;
  private final Map<Long, Forged> byOldAddress = new HashMap<>();
  private final Map<Long, Long> addedLiveBytes = new HashMap<>();

  private PackedForger(Map<String, byte[]> files, Editor editor) {
    this.files = files;
    this.editor = editor;
    this.source = new DocumentedBlocks(Map.copyOf(files)::get, EnumSet.noneOf(Feature.class));
  }

  /** Edits a sound store of format 2, and returns the number of its live packed blocks. */
  public static int forge(Map<String, byte[]> files, Editor editor) {
    PackedForger forger = new PackedForger(files, editor);
    ByteBuffer header = ByteBuffer.wrap(files.get("pages")).position(REFERENCES_IN_HEADER);
    Reference catalog = Reference.readPaged(header);
    Reference spare = Reference.readPaged(header);
    Reference shared = Reference.readPaged(header);
    byte[] body = forger.catalog(forger.source.body(catalog, 'D'));
    forger.overwrite(catalog, body);
    forger.overwrite(spare, body);
    forger.overwrite(shared, forger.sharedBlocks(forger.source.body(shared, 'R')));
    return forger.byOldAddress.size();
  }

  private byte[] catalog(ByteBuffer in) {
    Output out = new Output().copy(in, 2 * Long.BYTES).copyVarints(in, 5);
    long[] usage = new long[3 * (int) out.copyVarint(in)];
    Arrays.setAll(usage, i -> varint(in));
    Output trees = new Output();
    for (long strata = trees.copyVarint(in); strata > 0; strata--) {
      root(in, trees.copyVarints(in, 4));
      root(in, trees);
      trees.copyVarints(in, 3);
    }
    for (long maps = trees.copyVarint(in); maps > 0; maps--) {
      root(in, trees.copySized(in).copyVarints(in, 4).copy(in, 1).copySized(in).copySized(in));
      trees.copyVarints(in, trees.copyVarint(in));
    }
    for (int i = 0; i < usage.length; i += 3) {
      long file = usage[i];
      out.varint(file).varint(file == 0 ? usage[i + 1] : files.get(Reference.nameOf(file)).length);
      out.varint(usage[i + 2] + addedLiveBytes.getOrDefault(file, 0L));
    }
    return out.bytes(trees.toArray()).toArray();
  }

  private byte[] sharedBlocks(ByteBuffer in) {
    Map<Long, Long> references = new TreeMap<>();
    long address = 0;
    for (long gap = varint(in); gap != 0; gap = varint(in)) {
      address += gap;
      Forged forged = byOldAddress.get(address);
      references.put(forged == null ? address : forged.block.address(), varint(in));
    }
    Output out = new Output();
    address = 0;
    for (Map.Entry<Long, Long> block : references.entrySet()) {
      out.varint(block.getKey() - address).varint(block.getValue());
      address = block.getKey();
    }
    return out.varint(0).toArray();
  }

  private void overwrite(Reference block, byte[] body) {
    int offset = (int) block.offset();
    PageForger.forge(
        new Region(files.get("pages"), offset + Integer.BYTES, offset + (int) block.length()),
        region -> region.splice(FRAME - Integer.BYTES, (int) block.length(), body));
  }

  private void root(ByteBuffer in, Output out) {
    long height = out.copyVarint(in);
    if (height > 0) {
      subtree(in, height - 1, out);
    }
  }

  private Forged subtree(ByteBuffer in, long level, Output out) {
    Reference old = Reference.read(in);
    long entries = varint(in);
    Forged node = new Forged(old, varint(in), level > 0 ? in.getInt() : old.checksum());
    if (!old.isPaged()) {
      Forged known = byOldAddress.get(old.address());
      node = known != null ? known : node(old, level);
      byOldAddress.put(old.address(), node);
    }
    out.reference(node.block).varint(entries).varint(node.weight);
    if (level > 0) {
      out.u32(node.leafSum);
    }
    return node;
  }

  private Forged node(Reference old, long level) {
    char kind = level == 0 ? 'L' : 'I';
    ByteBuffer in = source.body(old, kind);
    Output out = new Output().copy(in, 2).copyVarints(in, 2);
    long count = out.copyVarint(in);
    if (out.copySized(in).copyVarint(in) > 0) {
      out.copySized(in);
    }
    int restartsAt = in.position();
    out.copy(in, Integer.BYTES * ((count + 15) / 16));
    long weight = 0;
    int leafSum = 0;
    for (int i = 0; i < count; i++) {
      if (i % 16 == 0) {
        out.setU32(restartsAt + i / 16 * Integer.BYTES, out.size());
      }
      long suffixLength = out.copyVarints(in, 1).copyVarint(in);
      long tag = varint(in);
      byte[] suffix = new Output().copy(in, suffixLength).toArray();
      int end = in.position() + (int) (tag / 2);
      Output value = new Output();
      if (level > 0) {
        Reference before = Reference.read(in.duplicate());
        Forged child = subtree(in, level - 1, value);
        weight += child.weight;
        leafSum += child.leafSum;
        if (!child.block.equals(before)) {
          in.position(end); // No filter suits a leaf whose keys may be anything.
        }
      } else if (tag % 2 == 1 && tag > 1) {
        value.reference(largeValue(Reference.read(in)));
      }
      value.copy(in, end - in.position());
      out.varint(2L * value.size() + tag % 2).bytes(suffix).bytes(value.toArray());
    }
    Forged own = store(old, kind, out.toArray());
    return level == 0 ? own : new Forged(own.block, weight, leafSum);
  }

  private Reference largeValue(Reference old) {
    return old.isPaged()
        ? old
        : byOldAddress.computeIfAbsent(
                old.address(), address -> store(old, 'V', source.body(old, 'V').array()))
            .block;
  }

  /** Lets the editor at a block, and appends the result if that is a new one. */
  private Forged store(Reference old, char kind, byte[] unedited) {
    Visit visit = new Visit(byOldAddress.size(), kind);
    byte[] file = files.get(Reference.nameOf(old.file()));
    byte codec = file[(int) old.offset() + CODEC_AT];
    byte[] body = edited(visit, Part.BODY, unedited, 0);
    byte[] stored = Pieces.compress(codec, body);
    ByteBuffer packed = ByteBuffer.allocate(FRAME + stored.length).putInt(0).put((byte) kind);
    packed.put(codec).putShort((short) 0).putInt(packed.capacity()).putInt(body.length);
    packed.putInt(file.length).putLong(old.number()).put(stored);
    byte[] block = edited(visit, Part.STORED, packed.array(), Integer.BYTES);
    if (Arrays.equals(body, source.body(old, kind).array())
        && Arrays.equals(block, packed.array())) {
      return new Forged(old, body.length, old.checksum());
    }
    ByteBuffer result = ByteBuffer.wrap(Arrays.copyOf(block, Math.max(FRAME, block.length)));
    result.putInt(8, result.getInt(8) + result.capacity() - packed.capacity());
    int checksum = DocumentedBlocks.checksumOfPacked(result);
    result.putInt(0, checksum);
    files.put(
        Reference.nameOf(old.file()), new Output().bytes(file).bytes(result.array()).toArray());
    addedLiveBytes.merge(old.file(), result.capacity() - old.length(), Long::sum);
    Reference moved =
        new Reference(old.file(), file.length, result.capacity(), old.number(), checksum);
    return new Forged(moved, body.length, checksum);
  }

  private byte[] edited(Visit visit, Part part, byte[] bytes, int from) {
    byte[] copy = Arrays.copyOf(bytes, bytes.length + ROOM_TO_GROW);
    Region region = new Region(copy, from, copy.length);
    editor.edit(visit, part, region);
    return Arrays.copyOf(copy, Math.max(0, bytes.length + region.growth));
  }
}
