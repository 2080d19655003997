package io.masstree.bordernode;

import static io.masstree.bordernode.Leaves.leafOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import java.util.List;
import org.junit.jupiter.api.Test;

class ReplacementTest {
  private final Node parent = leafOf();
  private final List<Node> leaving = List.of(leafOf(), leafOf(), leafOf(), leafOf());

  @Test
  void editRunsUnderEveryLockAndThenTheNodesAreRetired() {
    Runnable edit =
        () -> {
          assertThat(parent.isLocked()).isTrue();
          assertThat(leaving).allMatch(Node::isLocked);
        };

    assertThat(replacement().tryCommit(edit)).isTrue();

    assertThat(leaving).allMatch(Node::isObsolete).noneMatch(Node::isLocked);
    assertThat(parent.stableVersion()).isEqualTo(Versioned.after(Versioned.FIRST_VERSION));
  }

  @Test
  void obsoleteMarkStaysAndStillLetsAnotherTreeLockTheNode() {
    replacement().tryCommit(() -> {});
    Node shared = leaving.get(0);

    assertThat(new Replacement(shared, shared.stableVersion()).tryCommit(() -> {})).isTrue();

    assertThat(shared.isObsolete()).isTrue();
  }

  @Test
  void nodeThatAWriterHoldsEndsTheAttemptWithoutAWait() {
    Replacement replacement = replacement();
    Node held = leaving.get(2);
    assertThat(held.tryLock(held.stableVersion())).isTrue();

    assertThat(replacement.tryCommit(() -> fail("the edit ran"))).isFalse();

    assertThat(parent.isLocked()).isFalse();
    assertThat(leaving).noneMatch(Node::isObsolete).filteredOn(Node::isLocked).containsOnly(held);
  }

  @Test
  void editThatThrowsRetiresNothingAndHoldsNoLock() {
    OutOfMemoryError failure = new OutOfMemoryError();
    Runnable edit =
        () -> {
          throw failure;
        };

    assertThatThrownBy(() -> replacement().tryCommit(edit)).isSameAs(failure);

    assertThat(parent.isLocked()).isFalse();
    assertThat(leaving).noneMatch(Node::isObsolete).noneMatch(Node::isLocked);
  }

  private Replacement replacement() {
    Replacement replacement = new Replacement(parent, parent.stableVersion());
    leaving.forEach(node -> replacement.add(node, node.stableVersion()));
    return replacement;
  }
}
