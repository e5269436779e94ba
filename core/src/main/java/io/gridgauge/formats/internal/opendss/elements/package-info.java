/**
 * One class for each kind of OpenDSS object. Each starts from OpenDSS's defaults, replays an object's assignments with
 * their side effects, and gives the equipment that results.
 */
package io.gridgauge.formats.internal.opendss.elements;
