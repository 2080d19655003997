package org.apache.kafka.streams.state.internals;

/** The same suite, with transactional stores. */
class MasstreeTransactionalKeyValueSuiteTest extends MasstreeKeyValueSuiteTest {
  @Override
  boolean transactional() {
    return true;
  }
}
