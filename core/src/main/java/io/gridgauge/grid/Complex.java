package io.gridgauge.grid;

/** A complex number: an impedance, an admittance, a ratio, a voltage or a power. */
public record Complex(double re, double im) {
    public static final Complex ZERO = new Complex(0, 0);
    public static final Complex ONE = new Complex(1, 0);

    /** Adding zero turns -0.0 into 0.0, so that equal numbers are equal records. */
    public Complex {
        re += 0.0;
        im += 0.0;
    }

    public static Complex polar(double magnitude, double radians) {
        return new Complex(magnitude * StrictMath.cos(radians), magnitude * StrictMath.sin(radians));
    }

    public Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    public Complex minus(Complex other) {
        return new Complex(re - other.re, im - other.im);
    }

    public Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    public Complex times(double factor) {
        return new Complex(re * factor, im * factor);
    }

    public Complex over(Complex other) {
        return times(other.inverse());
    }

    public Complex inverse() {
        double square = re * re + im * im;
        return new Complex(re / square, -im / square);
    }

    public Complex conjugate() {
        return new Complex(re, -im);
    }

    public double abs() {
        return Math.sqrt(re * re + im * im);
    }

    /** In radians, from -π to π. */
    public double angle() {
        return StrictMath.atan2(im, re);
    }

    public boolean isZero() {
        return re == 0 && im == 0;
    }
}
