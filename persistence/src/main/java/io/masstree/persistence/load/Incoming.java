package io.masstree.persistence.load;

/** The one entry that the caller is adding, in the shape that every stage takes. */
final class Incoming extends EntryStream {
  Incoming() {
    payload = new byte[Payloads.LARGEST];
  }

  @Override
  boolean next() {
    return false;
  }
}
