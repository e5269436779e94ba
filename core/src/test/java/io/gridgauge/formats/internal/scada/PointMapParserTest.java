package io.gridgauge.formats.internal.scada;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.formats.PointMapFile;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Codes;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PointMapParserTest {
    private static final String SAVED = """
            Points of the north feeder
            Tag;Bus;Branch;Quantity;Scale;Offset;Sign;Sigma;Report by exception;Description;#RTU
            T18.P;18;;P_KW;1,500;2;-;0,5;yes;Bakery;4
            "#S;1";;switch:3;closed
            """;

    @Test
    void aMapAsPeopleSaveItIsRead() {
        assertThat(read(SAVED).entries())
                .containsExactly(
                        new PointMap.Entry("T18.P", Point.atBus("18", Quantity.P_KW), -1.5, -2, 0.5, true),
                        new PointMap.Entry(
                                "#S;1", Point.ofBranch("switch:3", Quantity.CLOSED), 1, 0, Reading.NO_SIGMA, false));
    }

    @Test
    void theStoredTextReadsBackAndIsAValidFile(@TempDir Path folder) throws IOException {
        PointMap map = read(SAVED);
        assertThat(PointMap.fromText(map.toText())).isEqualTo(map);
        assertThat(PointMapFile.read(Files.writeString(folder.resolve("points.csv"), map.toText())))
                .isEqualTo(map);
    }

    @Test
    void aMapThatVersion1CanHoldIsStillWrittenInIt() {
        assertThat(read("tag,bus,quantity,sign,phase,part\nA,1,p_kw,-1,,no").toText())
                .isEqualTo("""
                        # gridgauge point map 1
                        tag,bus,branch,quantity,scale,offset,sigma,hold
                        A,1,,p_kw,-1.0,0.0,,false
                        """);
    }

    @Test
    void version2KeepsTheMeteringAndTheCodes(@TempDir Path folder) throws IOException {
        String stored = """
                # gridgauge point map 2
                tag,bus,branch,quantity,scale,offset,sigma,hold,phase,part,interval,stamp,register,rollover,good,states
                *,,,,,,,,,,,,,,0|a,
                M,1,,p_kwh,-1.0,0.0,,false,b,true,3600s,end,yes,100000.0,,
                S,,7,closed,1.0,0.0,,false,,false,,,no,,,1=open|2=closed|ein=closed
                """;
        PointMap map = read("""
                tag,bus,branch,quantity,sign,phase,part,interval,stamp,register,rollover,good,states
                M,1,,p_kwh,-1,L2,yes,1 h,End,yes,100000
                S,,7,closed,,,,,,,,,2=Closed; 01=open; EIN=closed
                *,,,,,,,,,,,A|0.0
                """);
        assertThat(map.toText()).isEqualTo(stored);
        assertThat(PointMap.fromText(stored)).isEqualTo(map);
        assertThat(PointMapFile.read(Files.writeString(folder.resolve("points.csv"), stored)))
                .isEqualTo(map);

        Codes codes = map.codes(new Point.Tag("s"));
        assertThat(Stream.of("", "0", " a", "192", "good").filter(codes::isGood))
                .containsExactly("", "0", " a");
        assertThat(codes.valueOf("Ein")).hasValue(2);
        assertThat(codes.valueOf(false)).isEqualTo(1);
    }

    @Test
    void theUnitMayBeTheRawOneOrTheQuantitysOrARemark() {
        String rows = "A,1,p_kw,0.001,W\nB,2,p_kw,0.001,kW\nC,3,p_kw,4,kWh\nD,4,p_kw,,flat 7";
        assertThat(read("tag,bus,quantity,scale,unit\n" + rows).size()).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "scal | A,1,p_mw,1 | line 1: unknown column 'scal'",
                "scale | A,1,p_mw,0 | line 3: tag 'A' needs a finite scale other than 0",
                "sign | A,1,p_mw,2 | line 3: the sign must be 1 or -1",
                "sigma | A,1,p_mw,-1 | line 3: tag 'A' has the sigma -1.0",
                "hold | A,1,p_mw,maybe | line 3: hold must be yes or no",
                "phase | A,1,p_mw,x | line 3: unknown phase 'x'",
                "part | A,1,vm_pu,yes | line 3: tag 'A' (vm_pu) cannot be a part",
                "interval | A,1,p_kwh,15 | line 3: '15' is not a duration",
                "register | A,1,p_kw,yes | line 3: tag 'A' (p_kw) cannot be a register",
                "rollover | A,1,p_kwh,1000 | line 3: rollover is for a register",
                "states | A,1,closed,2=shut | line 3: states is written as",
                "states | A,1,closed,2=closed | line 3: states needs a number for both",
                "unit | A,1,p_kw,W | line 3: tag 'A' has the unit 'W', but p_kw is in kW",
                "unit | A,1,p_kw,kWh | line 3: tag 'A' is stated in 'kWh'",
                "hold | Z,1,p_mw | line 3: tag 'Z' is mapped twice"
            })
    void anErrorNamesTheLineAndTheCause(String column, String row, String message) {
        assertThatThrownBy(() -> read("tag,bus,quantity," + column + "\nZ,1,vm_pu\n" + row))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("points.csv, " + message);
    }

    private static PointMap read(String text) {
        return PointMapParser.read(new ByteArrayInputStream(text.getBytes(UTF_8)), "points.csv", Dialect.DETECT);
    }
}
