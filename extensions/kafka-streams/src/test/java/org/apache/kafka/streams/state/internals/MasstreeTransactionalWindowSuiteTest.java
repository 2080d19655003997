package org.apache.kafka.streams.state.internals;

/** The same suite, with transactional stores. */
class MasstreeTransactionalWindowSuiteTest extends MasstreeWindowSuiteTest {
  @Override
  boolean transactional() {
    return true;
  }
}
