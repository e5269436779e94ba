/** One running instance of the estimator: its configuration, its threads and its health. May use all of the module. */
package io.gridgauge.stream.internal.service;
