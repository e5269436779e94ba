/**
 * Plays a script's commands into a history of edits for each object. No value is interpreted here, so a fault in an
 * object that the circuit never uses blocks nothing.
 */
package io.gridgauge.formats.internal.opendss.commands;
