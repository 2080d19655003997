package io.masstree.codec;

import io.masstree.KeyCodec;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;

/** Orders keys by their bytes, which is right for any codec. */
public record EncodedOrder<K>(KeyCodec<K> codec) implements Comparator<K>, Serializable {
  @Override
  public int compare(K left, K right) {
    return Arrays.compareUnsigned(codec.encodeBound(left), codec.encodeBound(right));
  }
}
