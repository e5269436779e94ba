/** What the commands print: tables, a folder of files, and summaries. May use core and the stream's records. */
package io.gridgauge.cli.internal.report;
