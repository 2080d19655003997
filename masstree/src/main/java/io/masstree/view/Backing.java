package io.masstree.view;

import io.masstree.OrderedMap;
import java.io.Serializable;

/** The map behind a view and all the views derived from it. */
final class Backing<V> implements Serializable {
  private static final long serialVersionUID = 1L;

  private transient OrderedMap<V> map;

  Backing(OrderedMap<V> map) {
    this.map = map;
  }

  OrderedMap<V> map() {
    return map;
  }
}
