package io.masstree.persistence.tree;

/**
 * A read of a checkpoint that is neither current nor pinned found its pages gone. Nothing is
 * damaged: the caller repeats the read on the current checkpoint.
 */
public final class CheckpointExpiredException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  public CheckpointExpiredException(RuntimeException cause) {
    super("the checkpoint has been replaced and is not pinned", cause);
  }
}
