/**
 * The benchmark runner: a suite is a list of groups, a group a list of cases, a case one JMH fork.
 */
@NullMarked
package io.masstree.bench;

import org.jspecify.annotations.NullMarked;
