/** What a store tells its operators: counters, JMX, flight recorder events, logged failures. */
@NullMarked
package io.masstree.persistence.monitor;

import org.jspecify.annotations.NullMarked;
