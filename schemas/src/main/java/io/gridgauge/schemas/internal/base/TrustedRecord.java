package io.gridgauge.schemas.internal.base;

import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;

/**
 * The superclass of every generated record.
 *
 * <p>Avro refuses to instantiate a class that it has not been told to trust. Telling it here, before any record class
 * can be used, spares subscribers a {@link SecurityException} whether they come through our serdes, a builder or
 * {@code fromByteBuffer}. Trust in other classes stays as it was.
 */
public abstract class TrustedRecord extends SpecificRecordBase {
    private static final long serialVersionUID = 1L;

    static {
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals("io.gridgauge.schemas")));
    }

    protected TrustedRecord() {}
}
