/**
 * The built-in key codecs. Stores hold these encodings under the codecs' names, so neither may ever
 * change.
 */
@NullMarked
package io.masstree.codec;

import org.jspecify.annotations.NullMarked;
