package io.gridgauge.cli.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final Pattern TEST_OUTPUT = Pattern.compile("/(test-classes|test)/io/gridgauge/");
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location ->
                    !TEST_OUTPUT.matcher(location.asURI().toString()).find())
            .importPackages("io.gridgauge");

    @ParameterizedTest(name = "{0} may use {1}")
    @CsvSource({
        "schemas, schemas",
        "solver, solver",
        "grid, solver grid",
        "readings, solver grid readings",
        "estimation, solver grid readings estimation",
        "formats, solver grid readings estimation formats",
        "simulator, solver grid readings estimation formats simulator",
        "stream, solver grid readings estimation formats schemas stream"
    })
    void eachPartUsesOnlyThePartsBeforeIt(String part, String allowed) {
        classes()
                .that()
                .resideInAnyPackage(packages(part))
                .should()
                .onlyDependOnClassesThat(JavaClass.Predicates.resideInAnyPackage(packages(allowed))
                        .or(JavaClass.Predicates.resideOutsideOfPackage("io.gridgauge..")))
                .check(PRODUCT);
    }

    @Test
    void theCoreAndTheSimulatorKnowNothingOfKafka() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages("schemas stream cli"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..", "io.micrometer..")
                .check(PRODUCT);
    }

    @Test
    void theServicesPackagesHaveNoCycle() {
        slices().matching("io.gridgauge.stream.internal.(*)..")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    @Test
    void onlyTheCommandsWriteToTheStandardStreams() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages("cli"))
                .should(ACCESS_STANDARD_STREAMS)
                .check(PRODUCT);
    }

    @Test
    void noPublicSignatureShowsAnInternalType() {
        Stream<JavaCodeUnit> published = PRODUCT.stream()
                .filter(type -> !isInternal(type) && type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(method -> method.getModifiers().contains(JavaModifier.PUBLIC));

        assertThat(published)
                .isNotEmpty()
                .filteredOn(method -> method.getAllInvolvedRawTypes().stream().anyMatch(ArchitectureTest::isInternal))
                .isEmpty();
    }

    private static boolean isInternal(JavaClass type) {
        return type.getPackageName().matches("io\\.gridgauge\\..*\\binternal\\b.*");
    }

    private static String[] packages(String parts) {
        return Arrays.stream(parts.split(" "))
                .map(part -> "io.gridgauge." + part + "..")
                .toArray(String[]::new);
    }
}
