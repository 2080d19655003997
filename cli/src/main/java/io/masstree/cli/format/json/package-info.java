/** JSON, read by Jackson. */
@NullMarked
package io.masstree.cli.format.json;

import org.jspecify.annotations.NullMarked;
