/** XML, read by Woodstox within limits. */
@NullMarked
package io.masstree.cli.format.xml;

import org.jspecify.annotations.NullMarked;
