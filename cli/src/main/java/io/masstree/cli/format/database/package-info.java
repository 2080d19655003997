/** The dumps of other databases. */
@NullMarked
package io.masstree.cli.format.database;

import org.jspecify.annotations.NullMarked;
