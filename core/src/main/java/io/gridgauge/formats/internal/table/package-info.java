/**
 * Tables as people and historians save them: text, workbooks and archives; encodings, delimiters, title rows, and the spellings of numbers
 * and times. What is ambiguous is settled by the rest of the file or by a flag, never by a guess. May use {@code grid}.
 */
package io.gridgauge.formats.internal.table;
