/** Excel workbooks, streamed in bounded memory. */
@NullMarked
package io.masstree.cli.format.xlsx;

import org.jspecify.annotations.NullMarked;
