/** Joins the stages into the two methods that fit the exact power flow: {@code calibrated} and {@code wls}. */
package io.gridgauge.estimation.internal.method;
