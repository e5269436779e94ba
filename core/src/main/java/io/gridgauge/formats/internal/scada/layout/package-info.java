/** From a table's header, where its readings are; and whether a column that is left unread could matter. */
package io.gridgauge.formats.internal.scada.layout;
