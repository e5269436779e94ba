/** Reads and writes networks, readings and estimates as files. May use every other package of the core. */
package io.gridgauge.formats;
