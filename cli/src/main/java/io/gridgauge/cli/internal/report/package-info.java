/** What the commands print of an estimator's results: tables, a folder of files, and a summary. May use core. */
package io.gridgauge.cli.internal.report;
