/** Makes a network of a script's elements, with their switching, their controls and the buses' voltage bases. */
package io.gridgauge.formats.internal.opendss.assembly;
