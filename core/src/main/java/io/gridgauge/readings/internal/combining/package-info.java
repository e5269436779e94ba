/**
 * Turns the values of a step's meters into one for each channel: adds up parts and phases, completes the power
 * triangle, and leaves out what is in a wrong unit or contradicts itself. May use {@code samples}.
 */
package io.gridgauge.readings.internal.combining;
