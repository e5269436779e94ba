package io.gridgauge.formats.internal.scada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In these tables {@code >} starts a line of the file, and {@code @} is the date 2025-06-16. */
class ExportColumnsTest {
    @TempDir
    private Path folder;

    private ExportFixture export;

    @BeforeEach
    void start() {
        export = new ExportFixture(folder);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Tag,Timestamp,Value,Status > A,@ 00:00,1,Good > A,@ 00:15,0,Bad
            Name,TimeStamp,Value,Questionable,Annotated > A,@ 00:00,1,False,True > A,@ 00:15,0,True,False
            Tag,Timestamp,Value > A,@ 00:00,1 > A,@ 00:15,Over Range
            path,value,quality,timestamp > A,1,Good_LocalOverride,@ 00:00 > A,0,Bad_Stale,@ 00:15
            tagpath,intvalue,floatvalue,dataintegrity,t_stamp > A,1,NULL,192,1750032000000 > A,,0.5,0,1750032900000
            Zählpunkt;Datum;Uhrzeit;Wert;Qualität > A;16.06.2025;00:00;1,0;gültig > A;16.06.2025;00:15;0;gestört
            PRM;Horodate;Valeur;Statut > A;@T02:00+02:00;1;Réel > A;@T02:15+02:00;0;Estimé
            CUPS;Fecha;Hora;Consumo;Calidad > A;16/06/2025;00:00;1;Real > A;16/06/2025;00:15;0;Estimada
            POD;Data;Ora;Valore;Stato > A;16/06/2025;00:00;1;Valido > A;16/06/2025;00:15;0;Stimato
            EAN;Tijdstip;Waarde;Kwaliteit > A;@ 00:00;1;geldig > A;@ 00:15;0;geschat
            Date,Start Time,End Time,A > @,00:00,00:15,1 > @,00:15,00:30,n/a
            Date,Time,A,A.Status > @ 00:00:00,00:00,1,OK > @ 00:00:00,00:15,0,Bad
            Date,Time,A > @,00:00-00:15,1 > @,00:15 - 00:30,n/a
            time,from,to,tag,value > @ 00:00,1,2,A,1 > @ 00:15,1,2,A,
            Time (UTC+2),A > @ 02:00,1 > @ 02:15,-
            Time (local),Time (UTC),A > @ 02:00,@ 00:00,1 > @ 02:15,@ 00:15,Comm Fail
            Time,Time zone,A > @ 02:00,Europe/Berlin,1 > @ 01:15,+01:00,No Data
            """)
    void usualHeadingsAndCodesNeedNoSetting(String file) throws IOException {
        export.mapped("tag,bus,quantity > A,1,p_kw");
        assertThat(read(file)).isEqualTo("00:00 A=1, 00:15 A=bad");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Meter,Channel,Start,kWh > M,in,@ 00:00,1 > M,out,@ 00:00,2        | 00:00 M.in=1, 00:00 M.out=2
            Meter,Start,Import kWh,Export kWh > M,@ 00:00,1,2                 | 00:00 M.Import kWh=1, 00:00 M.Export kWh=2
            Meter,Date,00:00,06:00,12:00,18:00 > M,@,1,,,4                    | 00:00 M=1, 18:00 M=4
            Meter,Date,06:00,12:00,18:00,24:00 > M,@,1,,,4                    | 00:00 M=1, 18:00 M=4
            Meter,Date,12:00,06:00,18:00,00:00 > M,45824,2,1,,                | 00:00 M=1, 06:00 M=2
            End Date,A > @ 00:15,1                                            | 00:14:59.999 A=1
            Interval End,A > @ 00:15,1                                        | 00:14:59.999 A=1
            Date,End Time,A > @,00:00,1 > @,23:45,2 > @,00:00,3               | 2025-06-15T23:59:59.999 A=1, 23:44:59.999 A=2, 23:59:59.999 A=3
            Zeit;A;Status;B;Status > @ 00:00;1;ok;2;bad                       | 00:00 A=1, 00:00 B=bad
            Time,1-1:1.29.0,Usage > @ 00:00,1,2                               | 00:00 1-1:1.29.0=1, 00:00 Usage=2
            time,bus,phase,quantity,value > @,7,L2,p_kw,1 > @,7,,p_kw,3       | 00:00 7b=1, 00:00 7=3
            time,bus,quantity,value,sigma,unit > @,7,p_kw,1500,500,W          | 00:00 7=1.5±0.5
            time,tag,value,Address,Serial > @,A,1,Bad Homburg,1 > @,B,2,Ulm,2 | 00:00 A=1, 00:00 B=2
            """)
    void eachShapeGivesItsReadings(String file, String readings) throws IOException {
        assertThat(read(file)).isEqualTo(readings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Date,Klok,A > @,00:00,1 > @,00:15,2                           | times of day     | column.time=Klok     | 00:00 A=1, 00:15 A=2
            time,tag,value,Q > @ 00:00,A,1,Good > @ 00:15,A,0,Bad         | values are bad   | column.quality=Q     | 00:00 A=1, 00:15 A=bad
            time,A,Q > @ 00:00,1,Good > @ 00:15,0,Bad                     | values are bad   | column.quality=Q     | 00:00 A=1, 00:15 A=bad
            time,tag,value,VEE flag > @ 00:00,A,1, > @ 00:15,A,0,E        | values are bad   | column.invalid=VEE flag | 00:00 A=1, 00:15 A=bad
            time,tag,value,Edited > @ 00:00,A,1,no > @ 00:15,A,2,yes      | flag some values | ignore-column=edited | 00:00 A=1, 00:15 A=2
            time,tag,value,Meter Multiplier > @,A,2,40                    | a factor         | column.scale=Meter Multiplier | 00:00 A=80
            time,tag,value,EU > @,A,2000,W                                | values' unit     | column.unit=EU       | 00:00 A=2
            time,tag,value,Way > @ 00:00,A,1,i > @ 00:15,A,2,i > @ 00:00,A,3,o | would be averaged | column.channel=Way | 00:00 A.i=1, 00:00 A.o=3, 00:15 A.i=2
            time,tag,value,Direction > @ 00:00,A,1,i > @ 00:15,A,2,o      | what the value is | column.channel=Direction | 00:00 A.i=1, 00:15 A.o=2
            time,bus,quantity,value,Ph > @,7,p_kw,1,a > @,7,p_kw,2,b      | would be averaged | column.phase=Ph     | 00:00 7a=1, 00:00 7b=2
            time,tag,value > @,A,Kaputt                                   | --no-value 'Kaputt' | no-value=kaputt   | 00:00 A=bad
            time,tag,value > @,S,Tripped                                  | --state WORD=N   | state.tripped=0      | 00:00 S=0
            time,tag,value > @,A,Off                                      | 'Off' is not a number | state.off=0     | 00:00 A=0
            time,A,Q > @ 00:00,1,192 > @ 00:15,0,24                       | values are bad   | column.quality=Q     | 00:00 A=1, 00:15 A=bad
            Time,TZ,A > @ 02:00,CET,1                                     | --zone           | zone=Europe/Berlin   | 00:00 A=1
            Time (CET),A > @ 02:00,1                                      | --zone           | zone=Europe/Berlin   | 00:00 A=1
            Wann,Was,Wieviel > @,A,1     | --column time=NAME | column.time=Wann column.tag=was column.value=Wieviel | 00:00 A=1
            """)
    void whatCouldChangeTheAnswerIsRefusedUntilASettingSettlesIt(
            String file, String cause, String settings, String readings) throws IOException {
        export.mapped("tag,bus,branch,quantity > A,1,,p_kw > S,,1,closed");
        assertThatThrownBy(() -> read(file)).isInstanceOf(InputException.class).hasMessageContaining(cause);
        export.with(settings);
        assertThat(read(file)).isEqualTo(readings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            p_kw  | 1     | time,tag,value,unit > @,A,3,MW         | 3000
            p_kw  | -1    | time,tag,Value (W) > @,A,3000          | 3
            p_kw  | 1     | time,A [MW] > @,3                      | 3000
            p_kw  | 1     | time,A > ,MW > @,3                     | 3000
            p_kw  | 1     | Einheit;MW > Zeit;tag;Wert > @;A;3     | 3000
            p_kw  | 1     | Unit: MW > time,A > @,3                | 3000
            p_kw  | 0.001 | time,tag,value,unit > @,A,3,W          | 3
            p_kw  | -4    | time,tag,value,unit > @,A,3,kWh        | 3
            p_kwh | 1     | time,meter,Wh > @,A,3000               | 3
            vm_pu | 0.01  | time,tag,value,unit > @,A,3,%          | 3
            """)
    void aStatedUnitIsConvertedUnlessTheMapsScaleDoesThat(String quantity, String scale, String file, String value)
            throws IOException {
        export.mapped("tag,bus,quantity,scale > A,1," + quantity + "," + scale);
        assertThat(read(file)).isEqualTo("00:00 A=" + value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            p_kw,-1,    | time,tag,value,unit > @,A,3,kWh                | give it the quantity p_kwh
            p_kw,1,     | time,A > ,kvar > @,3                           | give it the quantity q_kvar
            p_kw,4,     | time,tag,value,unit > @,A,3,kvarh              | give it the quantity q_kvarh
            p_kw,0.001, | time,tag,value,unit > @,A,3,kW                 | the scale for that unit is 1
            p_kw,40,    | time,tag,value,unit > @,A,3,kW > @,A,3,W       | in both 'kW' and 'W'
            vm_pu,1,    | time,tag,value,unit > @,A,3,%                  | convert it with a scale
            p_kwh,1,    | Start,End,A > @ 00:00,@ 01:00,3                | an interval of 3600s here
            p_kwh,1,end | Start,A > @ 00:00,3                            | stamp=end
            p_kw,1,     | Date,Time,A > @,,3                             | the time is missing
            p_kw,1,     | Time,A > @ 00:00-00:15,3                       | no zone has this offset
            p_kw,1,     | Date,Time,A > @,00:00-05:00,3                  | --time-format
            p_kw,1,     | Date,No,A > @,1,3 > @,2,4                      | would be averaged
            p_kw,1,     | time,bus,vm_pu,p_mw,sigma > @,1,1,2,0.1        | one sigma cannot be of several
            p_kw,1,     | Date,Hour,A > @,1,3 > @,2,4                    | holds times of day
            """)
    void aFileThatContradictsTheMapIsRefused(String entry, String file, String cause) {
        export.mapped("tag,bus,quantity,scale,stamp > A,1," + entry);
        assertThatThrownBy(() -> read(file)).isInstanceOf(InputException.class).hasMessageContaining(cause);
    }

    @Test
    void aTagThatIsStampedAtTheEndGetsTheEndAndAnotherTheStart() throws IOException {
        export.mapped("tag,bus,quantity,stamp > A,1,p_kwh,end > B,2,p_kwh,");
        assertThat(read("Date,From,To,A,B > @,23:45,00:00,1,2")).isEqualTo("23:45 B=2, 2025-06-17T00:00 A=1");
    }

    @Test
    void anUnknownQualityCodeIsQuotedWithTheSettingThatAcceptsIt() throws IOException {
        String file = "time,tag,value,quality > @,A,1,0 > @,B,2,216 > @,C,3,Good (192) > @,D,4,0.0";
        assertThat(read(file)).isEqualTo("00:00 A=bad, 00:00 B=2, 00:00 C=3, 00:00 D=bad");
        assertThat(export.notices).anyMatch(notice -> notice.contains("--good-quality '0'"));
        export.with("good-quality=0,A bad-quality=216");
        assertThat(read(file)).isEqualTo("00:00 A=1, 00:00 B=bad, 00:00 C=3, 00:00 D=4");
    }

    @Test
    void thePointMapsCodesHoldInFiles() throws IOException {
        export.mapped("tag,branch,quantity,good,states > S,1,closed,W,1=open|2=closed|ZU=closed");
        assertThat(read("time,tag,value,status > @ 00:00,S,open,W > @ 00:15,S,zu,W > @ 00:30,S,2,good"))
                .isEqualTo("00:00 S=1, 00:15 S=2, 00:30 S=bad");
    }

    @Test
    void feedersThatDifferOnlyInCaseAreNamed() throws IOException {
        read("time,feeder,tag,value > @T00:00Z,North,A,1 > @T00:00Z,NORTH,B,1");
        assertThat(export.notices).singleElement().asString().contains("'North' and 'NORTH' differ only in case");
    }

    @Test
    void textInALegacyCodePageIsNeverTakenForALackingValue() throws IOException {
        Charset western = Charset.forName("windows-1252");
        for (String cells : new String[] {"äöü,", "1,gültig"}) {
            byte[] file = ("Zeit,Zähler,Wert,Qualität\n2025-06-16,A," + cells).getBytes(western);
            assertThatThrownBy(() -> export.read(file)).hasMessageContainingAll("line 2", "--encoding");
        }
        assertThat(export.read("Zeit,Zähler,Wert,Güte\n2025-06-16,A,1,bad".getBytes(western)))
                .isEqualTo("00:00 A=bad");
    }

    @Test
    void aProfileHoldsTheSettingsOfTheFlags() throws IOException {
        Path file = Files.writeString(folder.resolve("profile"), """
                \uFEFF# Our historian
                version = 1
                column.time = "Wann genau"
                zone = Europe/Berlin
                no-value = -9999
                """);
        SourceProfile profile = ProfileFile.read(file);
        assertThat(profile.roleOf("wann_genau")).contains(Role.TIME);
        assertThat(profile.roleOf("timestamp")).isEmpty();
        assertThat(profile.dialect().zone()).hasToString("Europe/Berlin");
        assertThat(profile.codes().isNoValue("-9999.0")).isTrue();

        Files.writeString(file, "\ncolumn.tme = Wann");
        assertThatThrownBy(() -> ProfileFile.read(file)).hasMessageContainingAll("line 2", "'tme'");
    }

    @Test
    void noHeadingHasTwoRoles() {
        assertThat(Arrays.stream(Role.values()).flatMap(role -> role.usualHeadings().stream()))
                .doesNotHaveDuplicates();
    }

    private String read(String file) throws IOException {
        return export.read(file.replace("@", "2025-06-16"));
    }
}
