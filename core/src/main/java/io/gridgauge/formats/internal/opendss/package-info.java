/**
 * Reads OpenDSS scripts, in stages. {@code script} turns files into lines of arguments. {@code commands} plays those into
 * a history of edits for each object. {@code elements} works out what each history means electrically, with {@code
 * constants} for lines that are given by their geometry. {@code assembly} makes a network of the elements.
 */
package io.gridgauge.formats.internal.opendss;
