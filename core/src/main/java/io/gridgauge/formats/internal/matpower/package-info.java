/** Reads MATPOWER case files, by evaluating the little of MATLAB that they use. Uses the grid model. */
package io.gridgauge.formats.internal.matpower;
