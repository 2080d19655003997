package io.masstree.cli.format.source;

import java.util.List;

/**
 * What was read of one file.
 *
 * @param kind the format, with the encoding and compression if any
 * @param rows the entries and the skipped rows together
 * @param skipped the rows that gave no entry, bad ones included
 * @param notes what was assumed or left out
 */
public record Report(String kind, long rows, long skipped, List<String> notes) {}
