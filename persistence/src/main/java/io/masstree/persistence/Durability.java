package io.masstree.persistence;

/**
 * How far a commit has got when its call returns. At every level, recovery gives a prefix of the
 * commit order, so a commit also carries all earlier ones to its own level.
 */
public enum Durability {
  /** On the disk: it survives a power loss. Concurrent commits share one sync. */
  SYNCED,

  /**
   * With the operating system: it survives a killed process. A sync starts within the {@linkplain
   * StoreOptions.Builder#syncInterval sync interval}.
   */
  FLUSHED,

  /**
   * In memory. A sync starts within the {@linkplain StoreOptions.Builder#syncInterval sync
   * interval}, or at {@link Store#sync}.
   */
  BUFFERED
}
