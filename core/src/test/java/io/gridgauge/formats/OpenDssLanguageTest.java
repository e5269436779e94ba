package io.gridgauge.formats;

import static io.gridgauge.formats.OpenDssScripts.SOURCE;
import static io.gridgauge.formats.OpenDssScripts.line;
import static io.gridgauge.formats.OpenDssScripts.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.PhaseLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpenDssLanguageTest {
    private static final String CODE = "New LineCode.c nphases=1 r1=2 x1=3 units=km;";
    private static final String LINE = "New Line.l bus1=s.2 bus2=b.2 linecode=c length=500 units=m;";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "NEW LINE.L BUS1=S.2 BUS2=B.2 LINECODE=C LENGTH=500 UNITS=M",
                "new object=line.l s.2 b.2 c 500 units=meters",
                "New \"Line.l\", bus1 = 's.2', bus2=[b.2],\tlinec={c} len=(0.5 1000 *) un=m",
                "New Line.l s.2 b.2 ! length=7;~linecode=c // length=8;more length=500;m units=m",
                "/* a block;New Line.other s x;its end */;New Line.l s.2 b.2 c 500 units=m",
                "New Line.l s.2 b.2 c 9;Line.l.length=500 units=m",
                "New Line.l s.2 b.2 c 9;New Monitor.m Line.l 1;Edit Line.l length=500;units=m",
                "New Line.l s.2 b.2 c 9;New Monitor.m Line.l 1;Set object=Line.l;~ length=500 units=m",
                "New Line.l s.2 b.2 c 9;BatchEdit Line.^L$ length=500 units=m;BatchEdit Line.x.* length=1",
                "var @far=b @metres=(1000 2 /);New Line.l s.2 @far.2 c @metres units=m",
                "var @km=0.5;New Line.l s.2 b.2 c (@KM 1000 *) units=m",
                "New Line.m x y c 500 units=m enabled=no;New Line.l bus1=s.2 like=m bus2=b.2",
                "New Line.x s x;Clear;" + SOURCE + CODE + LINE,
                LINE + "Edit LineCode.c r1=9",
                LINE + "Solve;Show Voltages;Export Powers;Plot Profile;Save Circuit;Set MaxIter=9 markTransformers=y",
                LINE + "New LineCode.unused nonsense=1;New LoadShape.s mult=(file=absent.csv);Edit Spectrum.default 1",
                LINE + "New Isource.i s;Disable Isource.*;New InvControl.i mode=voltvar;Set ControlMode=off",
                "\u0000" + LINE + "\u001A"
            })
    void eachSpellingGivesTheSameNetwork(String statements) {
        assertThat(read(CODE + statements)).isEqualTo(read(CODE + LINE));
        assertThat(line(read(CODE + LINE), "l").ohms().get(0, 0)).isEqualTo(new Complex(1, 1.5));
    }

    @ParameterizedTest
    @CsvSource({
        "8 1000 /, 0.008",
        "1 2 3 * + 4 -, 3",
        "3 sqr 4 sqr + sqrt, 5",
        "2 3 ^ inv, 0.125",
        "30 sin 1 1 atan2 *, 22.5",
        "1 4 swap / pi * pi /, 4",
        "100 log10 exp ln, 2"
    })
    void aQuotedNumberIsReversePolish(String expression, double expected) {
        PhaseLine line = line(read("New Line.l s b phases=1 r1=(" + expression + ")"), "l");

        assertThat(line.ohms().get(0, 0).re()).isCloseTo(expected, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"4 | 1 5", "4 1 | 1 5", "4, 1, 5", "4 1 1 5", "4 | 1 5 |"})
    void aMatrixIsALowerTriangleOrIsGivenInFull(String matrix) {
        ComplexMatrix ohms = line(read("New Line.l s b phases=2 rmatrix=[" + matrix + "]"), "l")
                .ohms();

        assertThat(List.of(
                        ohms.get(0, 0).re(),
                        ohms.get(0, 1).re(),
                        ohms.get(1, 0).re(),
                        ohms.get(1, 1).re()))
                .containsExactly(4.0, 1.0, 1.0, 5.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '"',
            value = {
                "Nwe Line.l s b # there is no command 'Nwe'",
                "New Cable.l s b # there is no class of objects 'cable'",
                "New Line.l s b lenght=3 # line.l: there is no property 'lenght'",
                "New Line.l s b length=long # line.l: length: expected a number, not 'long'",
                "New Line.l s b length=(8/1000) # neither a number nor a reverse Polish operator",
                "New Line.l s b linecode=none # there is no linecode 'none'",
                "New Line.l s b units=furlong # expected one of none, mi",
                "New Line.l s b rmatrix=[1 | 0 1] # a matrix of 3 rows",
                "New Line.l s b.a # only node numbers after its dots",
                "New Line.l s # a bus is missing",
                "New Line.l s b enabled=1 # expected yes or no",
                "New Load.l 3 s 10 kw=1,5 # expected a power factor",
                "New Load.l 3 s 10 model=8 # needs the 7 numbers of zipv",
                "New Generator.g 3 s 10 model=6 # model 6 is not supported",
                "New Transformer.t buses=[s b] xhl=0 # a reactance between windings is zero",
                "New Capacitor.c s numsteps=2 kvar=300 # one value for each step",
                "Edit Load.absent kw=1 # there is no load 'absent'",
                "New Isource.i s amps=5 # add 'Disable isource.*'",
                "New InvControl.i mode=voltvar # add 'Disable invcontrol.*'",
                "AllocateLoads # 'AllocateLoads' changes the circuit",
                "MakePosSeq # 'MakePosSeq' changes the circuit",
                "Set LoadModel=admittance # loadmodel: 'admittance' is not supported",
                "Set CktModel=positive # cktmodel: 'positive' is not supported",
                "Set nonsense=1 # there is no property 'nonsense'",
                "BatchEdit Line.((((a*)*)*)*(b)) length=1 # too intricate",
                "New Circuit.second # there is already a circuit",
                "Redirect absent.dss # there is no file 'absent.dss'"
            })
    void whatWouldChangeTheAnswerAndIsNotUnderstoodIsRefusedByItsLine(String statement, String cause) {
        assertThatThrownBy(() -> read(statement))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("line 2: ")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "New Line.l s b r1=0,3 # a comma separates two values",
                "New Line.l s b,, length=5 # the rest of the line has no effect",
                "New Line.l s b;New Line.l s c # made a second time",
                CODE + "New Line.l s b c 500 units=m c1=0 # the length is not converted",
                CODE + "New Line.l s b phases=3 linecode=c # not the one stated",
                "New Line.l s.1 b.1 phases=1;New Load.l 1 b.2 5.77 # a phase that no line or transformer reaches",
                "New Load.l 3 s.2 10 # on one node twice",
                "New Load.l 1 s.1 kv=10 # its kV is far from its bus's voltage",
                "BusCoords absent.csv # there is no file 'absent.csv' of bus coordinates",
                "DOScmd del everything # DOScmd was not run",
                "Solve mode=daily # read as a snapshot",
                "/* New Line.l s b # hides the rest of the file"
            })
    void aLikelySlipIsRemarkedOn(String statements, String remark) {
        List<String> notices = new ArrayList<>();

        read(statements, notices::add);

        assertThat(notices).singleElement().asString().startsWith("line ").contains(remark);
    }

    @Test
    void pathsAreFoundAsOnWindowsFromTheFileThatNamesThem() throws IOException {
        write("Parts/Codes.TXT", CODE + "Redirect ..\\more\\LINES.dss");
        write("more/lines.dss", LINE);
        Path master = write("master.dss", SOURCE + "Redirect parts\\codes.txt");

        assertThat(NetworkFiles.read(master).branchIndex("line.l")).isZero();
    }

    @Test
    void afterCompileThePathsStayWithThatFileAndAfterRedirectTheyDoNot() throws IOException {
        write("circuit/master.dss", SOURCE);
        write("circuit/lines.dss", "New Line.inner s b");
        write("lines.dss", "New Line.outer s b");

        for (String command : List.of("Compile", "Redirect")) {
            Network network = NetworkFiles.read(write("run.dss", command + " (circuit/master.dss);Redirect lines.dss"));

            assertThat(network.branches().get(0).id())
                    .isEqualTo(command.equals("Compile") ? "line.inner" : "line.outer");
        }
    }

    @Test
    void aPathOnTheAuthorsMachineIsSoughtBesideTheScript() throws IOException {
        write("data/lines.dss", "New Line.l s b");
        Path master =
                write("master.dss", "Set DataPath=C:\\Work;" + SOURCE + "Redirect \"C:\\My Work\\data\\Lines.dss\"");
        List<String> notices = new ArrayList<>();

        assertThat(NetworkFiles.read(master.toString(), notices::add).branches())
                .hasSize(1);
        assertThat(notices).hasSize(2).last().asString().startsWith(master + ": line 3: an absolute path");
    }

    @Test
    void aFaultInAnIncludedFileNamesThatFileAndLine() throws IOException {
        write("parts/codes.dss", "! codes;New LineCode.c;~ r1=x");
        Path master = write("master.dss", SOURCE + "Redirect parts/codes.dss;New Line.l s b c");

        assertThatThrownBy(() -> NetworkFiles.read(master))
                .hasMessage(master + ": line 3 of " + Path.of("parts/codes.dss")
                        + ": linecode.c: r1: expected a number, not 'x'");
    }

    @Test
    void includesAreBounded() throws IOException {
        Path loop = write("loop.dss", "Redirect other.dss");
        write("other.dss", "Redirect LOOP.dss");
        for (int level = 0; level < 30; level++) {
            write("deep" + level, "Redirect deep" + (level + 1));
            write("wide" + level, level == 15 ? "! the end" : ("Redirect wide" + (level + 1) + ";").repeat(3));
        }

        assertThatThrownBy(() -> NetworkFiles.read(loop)).hasMessageContaining("includes itself");
        assertThatThrownBy(() -> NetworkFiles.read(folder.resolve("deep0"))).hasMessageContaining("at most 20 deep");
        assertThatThrownBy(() -> NetworkFiles.read(folder.resolve("wide0")))
                .hasMessageContaining("at most 20000 times");
    }

    @Test
    void aScriptWritesNothing() throws IOException {
        Path master =
                write("master.dss", SOURCE + "Solve;Export Voltages out.csv;Save Circuit dir=saved;DOScmd touch x");

        NetworkFiles.read(master);

        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactly(master);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "windows-1252", "UTF-16", "UTF-16LE"})
    void namesWithAccentsStayDistinct(String charset) throws IOException {
        String script = (SOURCE + "New Line.a s Mühle;New Line.b s Möhle").replace(";", "\r\n");
        Path master = Files.write(folder.resolve("master.dss"), script.getBytes(charset));

        assertThat(NetworkFiles.read(master).buses()).extracting(Bus::id).containsExactly("s", "mühle", "möhle");
    }

    @Test
    void busesTakeTheirCoordinates() throws IOException {
        write("xy.csv", "Bus,X,Y;S, 1.5, -2;elsewhere 0 0");
        write("map.csv", "b 52.5 13.4");
        Network network = NetworkFiles.read(write(
                "master.dss",
                SOURCE + "New Line.l s b;New Line.m b c;BusCoords XY.csv;LatLongCoords map.csv;SetBusXY c y=4 x=3"));

        assertThat(IntStream.range(0, 3).mapToObj(network::position))
                .containsExactly(
                        new Network.Position(1.5, -2), new Network.Position(13.4, 52.5), new Network.Position(3, 4));
    }

    @Test
    void aShapeInActualKilowattsMakesItsPeakTheLoad() throws IOException {
        write("day.csv", "hour,kw;0,3;1,8;2,5");
        Network network = NetworkFiles.read(write(
                "master.dss",
                SOURCE + "New LoadShape.day 3 1 mult=(file=day.csv col=2 header=yes) useactual=yes;"
                        + "New Load.l 3 s 10 kw=1 pf=0.8 daily=day"));

        assertThat(Equipment.of(network).appliances().get(0).kw()).isEqualTo(8);
        assertThat(Equipment.of(network).appliances().get(0).kvar()).isCloseTo(6, within(1e-12));
    }

    private Path write(String name, String statements) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, statements.replace(';', '\n'));
    }
}
