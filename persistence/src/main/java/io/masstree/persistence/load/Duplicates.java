package io.masstree.persistence.load;

/** What a load does with a key that occurs again. The names are those of the public choice. */
public enum Duplicates {
  LAST,
  FIRST,
  ERROR
}
