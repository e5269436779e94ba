/** A whole installation in one process, fed by the simulator. Uses the embedded broker, the service and its clients. */
package io.gridgauge.cli.internal.demo;
