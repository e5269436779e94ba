/** What the generated record classes extend. May use Avro alone. Not for use outside gridgauge. */
package io.gridgauge.schemas.internal.base;
