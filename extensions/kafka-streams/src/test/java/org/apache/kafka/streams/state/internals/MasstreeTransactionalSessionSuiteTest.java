package org.apache.kafka.streams.state.internals;

/** The same suite, with transactional stores. */
class MasstreeTransactionalSessionSuiteTest extends MasstreeSessionSuiteTest {
  @Override
  boolean transactional() {
    return true;
  }
}
