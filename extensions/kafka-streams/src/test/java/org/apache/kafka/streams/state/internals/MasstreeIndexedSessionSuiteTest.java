package org.apache.kafka.streams.state.internals;

import org.apache.kafka.streams.kstream.EmitStrategy;

/** The same suite, on the store that serves final results. */
class MasstreeIndexedSessionSuiteTest extends MasstreeSessionSuiteTest {
  @Override
  EmitStrategy emitStrategy() {
    return EmitStrategy.onWindowClose();
  }
}
