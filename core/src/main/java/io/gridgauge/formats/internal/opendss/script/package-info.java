/** The text of OpenDSS scripts: files, comments, quoting, abbreviations and values. It knows no command. */
package io.gridgauge.formats.internal.opendss.script;
