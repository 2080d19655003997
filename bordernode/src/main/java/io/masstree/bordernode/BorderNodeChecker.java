package io.masstree.bordernode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The invariants of one border node, as code. */
public final class BorderNodeChecker {
  private BorderNodeChecker() {}

  /** Returns what is wrong with a node that is not changing, or null. */
  public static @Nullable String faultOf(BorderNode node) {
    String fault = node.storageFault();
    for (int i = 0; fault == null && i < node.count(); i++) {
      fault = node.isLink(i) ? linkFault(node, i) : keyFault(node, i);
      if (fault == null) {
        fault = orderFault(node, i);
      }
    }
    return fault;
  }

  private static @Nullable String linkFault(BorderNode node, int index) {
    Node layer = node.child(index);
    if (layer == null || !layer.spansLayer()) {
      return "link " + index + " does not lead to the root of a layer";
    }
    boolean extendsSlice =
        layer.offset % Slices.BYTES == 0
            && node.isInLayer(layer.prefix)
            && Slices.at(layer.prefix, node.offset) == node.slice(index);
    return extendsSlice ? null : "the prefix of link " + index + " does not extend its slice";
  }

  private static @Nullable String keyFault(BorderNode node, int index) {
    byte[] key = node.key(index);
    if (key.length == node.offset && node.offset > 0) {
      return "key " + index + " belongs to the layer above";
    }
    boolean agrees =
        Slices.at(key, node.offset) == node.slice(index)
            && Tails.codeOf(key, node.offset) == Tails.code(node.tail(index));
    return agrees ? null : "the slice or code of key " + index + " is wrong";
  }

  private static @Nullable String orderFault(BorderNode node, int index) {
    long slice = node.slice(index);
    if (!node.covers(slice)) {
      return "entry " + index + " is outside the fences";
    }
    if (index == 0 || node.slice(index - 1) < slice) {
      return null;
    }
    boolean ordered =
        node.slice(index - 1) == slice
            && !node.isLink(index - 1)
            && (node.isLink(index)
                ? Tails.isShort(node.tail(index - 1))
                : Arrays.compareUnsigned(node.key(index - 1), node.key(index)) < 0);
    return ordered ? null : "entry " + index + " is out of order";
  }
}
