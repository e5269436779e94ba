/** The parsers and writers behind {@code io.gridgauge.formats}. Not a public interface. */
package io.gridgauge.formats.internal;
