/**
 * The two Avro framings, the schema registry client and the checks made on untrusted bytes. May use Avro, Jackson and
 * Kafka's client library. Not for use outside gridgauge.
 */
package io.gridgauge.schemas.internal;
