package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.script.ScriptValue;

/** A unit of length. Nothing is converted to or from {@link #NONE}; where metres are needed, it stands for them. */
enum LengthUnit {
    NONE(1),
    MI(1609.344),
    KFT(304.8),
    KM(1000),
    M(1),
    FT(0.3048),
    IN(0.0254),
    CM(0.01),
    MM(0.001);

    final double metres;

    LengthUnit(double metres) {
        this.metres = metres;
    }

    /** OpenDSS goes by the first two letters. */
    static LengthUnit of(ScriptValue value) {
        String word = value.word();
        return switch (word.substring(0, Math.min(2, word.length()))) {
            case "no" -> NONE;
            case "mi" -> MI;
            case "kf" -> KFT;
            case "km" -> KM;
            case "m", "me" -> M;
            case "ft" -> FT;
            case "in" -> IN;
            case "cm" -> CM;
            case "mm" -> MM;
            default -> throw value.wrong("one of none, mi, kft, km, m, ft, in, cm, mm");
        };
    }

    /** How many of another unit make one of this. */
    double in(LengthUnit other) {
        return this == NONE || other == NONE ? 1 : metres / other.metres;
    }
}
