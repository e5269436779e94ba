package io.gridgauge.estimation.internal.calibrated;

final class K {
    static double d(String n, double v) {
        String s = System.getProperty(n);
        return s == null ? v : Double.parseDouble(s);
    }
}
