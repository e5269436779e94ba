package io.gridgauge.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.SimulatedStep;
import io.gridgauge.simulator.internal.sensors.MeterPoint;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One simulated week of the example feeder, exported in the shapes that utilities' systems give. */
class ExportShapesTest {
    private static final String NETWORK = "../examples/village.feeder";
    private static final int STEPS = 7 * 96;
    private static final Map<String, String> SIGMAS =
            Map.of("vm_pu", "vm_sigma_pu", "p_mw", "p_sigma_mw", "q_mvar", "q_sigma_mvar");
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
    private static final String MAP_HEADER = "tag,bus,branch,quantity,sign,sigma,part,interval,register,rollover\n";

    /** @param values in the quantity's unit, to one decimal, so that every shape can hold them exactly */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Instrument(
            String tag, String bus, String branch, String quantity, double sigma, BigDecimal[] values) {
        boolean isMeter() {
            return branch.isEmpty() && quantity.equals("p_kw");
        }

        boolean exports() {
            return Stream.of(values).anyMatch(value -> value.signum() > 0);
        }

        String mapRow() {
            return String.join(",", tag, bus, branch, quantity, "", String.valueOf(sigma)) + "\n";
        }

        /** The energy that the customers took in a step. */
        BigDecimal kwh(int step) {
            return values[step].multiply(new BigDecimal("-0.25"));
        }
    }

    @TempDir
    private static Path folder;

    private static List<SimulatedStep> week;
    private static List<Instrument> instruments;
    private static List<Map<String, String>> clean;

    @BeforeAll
    static void simulate() throws IOException {
        week = Scenario.of(NetworkFiles.read(NETWORK)).simulate("village").take(STEPS);
        Random noise = new Random(1);
        instruments = List.of(
                instrument("BAR.V", Point.atBus("bar", Quantity.VM_PU), "vm_v", 11_000, 20, noise),
                instrument("LANE.V", Point.atBus("lane", Quantity.VM_PU), "vm_v", 400, 1, noise),
                instrument("L1.P", Point.intoBranch("head", "L1", Quantity.P_MW), "p_kw", 1000, 8, noise),
                instrument("L1.Q", Point.intoBranch("head", "L1", Quantity.Q_MVAR), "q_kvar", 1000, 8, noise),
                instrument("MILL", Point.atBus("mill", Quantity.P_MW), "p_kw", 1000, 6, noise),
                instrument("FARM", Point.atBus("farm", Quantity.P_MW), "p_kw", 1000, 2, noise),
                instrument("STREET", Point.atBus("street", Quantity.P_MW), "p_kw", 1000, 1, noise));
        StringBuilder file = new StringBuilder("time,bus,branch,quantity,value,sigma\n");
        for (int step = 0; step < STEPS; step++) {
            for (Instrument each : instruments) {
                file.append(line(",", time(step), each.bus, each.branch, each.quantity, each.values[step], each.sigma));
            }
        }
        clean = estimate(write("clean.csv", file), mapOf(Instrument::mapRow));
        assertThat(clean).hasSize(8 * STEPS);
    }

    @Test
    void piByTagWithLocalTimesAndDigitalStates() throws IOException {
        StringBuilder file = new StringBuilder("Tag,Timestamp,Value,Status\n");
        for (Instrument each : instruments) {
            for (int step = 0; step < STEPS; step++) {
                file.append(line(",", each.tag, local(time(step), "dd-MMM-yy HH:mm:ss"), each.values[step], "Good"));
                String later = local(time(step).plusSeconds(300), "dd-MMM-yy HH:mm:ss");
                file.append(step % 50 == 7 ? line(",", each.tag, later, "Over Range", "Good") : "");
                file.append(step % 50 == 9 ? line(",", each.tag, later, 0, "Bad") : "");
            }
        }
        assertSameAsClean(estimate(write("pi.csv", file), mapOf(Instrument::mapRow), "--zone", BERLIN));
    }

    @Test
    void ignitionsHistoryTableNewestFirst() throws IOException {
        StringBuilder file = new StringBuilder("tagpath,intvalue,floatvalue,stringvalue,dataintegrity,t_stamp\n");
        for (int step = STEPS - 1; step >= 0; step--) {
            for (Instrument each : instruments) {
                file.append(line(
                        ",",
                        "[default]V/" + each.tag,
                        "",
                        each.values[step],
                        "",
                        192,
                        time(step).toEpochMilli()));
            }
        }
        assertSameAsClean(estimate(write("ignition.csv", file), mapOf(each -> "[default]V/" + each.mapRow())));
    }

    @Test
    void wideWithGermanHeadingsAndPowersInWatts() throws IOException {
        StringBuilder file = new StringBuilder("\uFEFFLastgang Ortsnetz\r\n\r\nDatum;Uhrzeit");
        instruments.forEach(each -> file.append(";" + each.tag + (each.isMeter() ? " [W]" : "") + ";Qualität"));
        for (int step = 0; step < STEPS; step++) {
            file.append("\r\n").append(local(time(step), "dd.MM.yyyy;HH:mm"));
            for (Instrument each : instruments) {
                file.append(String.format(
                        Locale.GERMANY, ";%,.1f;gültig", each.values[step].movePointRight(each.isMeter() ? 3 : 0)));
            }
        }
        assertSameAsClean(estimate(write("wide.csv", file), mapOf(Instrument::mapRow), "--zone", BERLIN));
    }

    @Test
    void intervalEnergyWithImportAndExportStampedAtTheEnd() throws IOException {
        StringBuilder file = new StringBuilder("Meter ID,Channel,Interval End,Usage,UOM,Read Quality\n");
        for (Instrument each : meters()) {
            for (int step = 0; step < STEPS; step++) {
                BigDecimal kwh = each.kwh(step);
                file.append(line(",", each.tag, "import", time(step + 1), kwh.max(BigDecimal.ZERO), "kWh", "Actual"));
                file.append(line(
                        ",", each.tag, "export", time(step + 1), kwh.negate().max(BigDecimal.ZERO), "kWh", "Actual"));
            }
        }
        String map = mapOf(each -> {
            double sigma = each.sigma / 4 / Math.sqrt(2);
            return !each.isMeter()
                    ? each.mapRow()
                    : line(",", each.tag + ".import", each.bus, "", "p_kwh", -1, sigma, "yes")
                            + line(",", each.tag + ".export", each.bus, "", "p_kwh", 1, sigma, "yes");
        });
        assertThat(meters().get(1).values).anyMatch(value -> value.signum() > 0).anyMatch(value -> value.signum() < 0);
        assertSameAsClean(estimate(besideScada("energy.zip", file), map));
    }

    @Test
    void registersThatRollOver() throws IOException {
        StringBuilder file = new StringBuilder("Zählernummer;Zeitstempel;Zählerstand\n");
        BigDecimal rollover = BigDecimal.valueOf(100_000);
        for (Instrument each : meters()) {
            BigDecimal register = BigDecimal.valueOf(each.tag.equals("FARM") ? 50_000 : 99_000);
            for (int step = 0; step <= STEPS; step++) {
                file.append(line(
                        ";",
                        each.tag,
                        time(step),
                        register.remainder(rollover).toString().replace('.', ',')));
                register = step < STEPS ? register.add(each.kwh(step)) : register;
            }
        }
        String map = mapOf(each -> !each.isMeter()
                ? each.mapRow()
                : line(
                        ",",
                        each.tag,
                        each.bus,
                        "",
                        "p_kwh",
                        -1,
                        each.sigma / 4,
                        "",
                        "",
                        each.exports() ? "net" : "yes",
                        rollover));
        assertSameAsClean(estimate(besideScada("registers.zip", file), map, "--decimal", "comma"));
    }

    @Test
    void aWorkbookWithSerialDates() throws IOException {
        StringBuilder sheet = new StringBuilder("<worksheet><sheetData><row>");
        Stream.concat(Stream.of("Horodatage"), instruments.stream().map(Instrument::tag))
                .forEach(heading -> sheet.append("<c t='inlineStr'><is><t>" + heading + "</t></is></c>"));
        for (int step = 0; step < STEPS; step++) {
            sheet.append("</row><row><c><v>" + (25_569 + time(step).getEpochSecond() / 86_400.0) + "</v></c>");
            for (Instrument each : instruments) {
                sheet.append("<c><v>" + each.values[step] + "</v></c>");
            }
        }
        Path workbook = zip(
                "week.xlsx",
                Map.of(
                        "[Content_Types].xml",
                        "<Types/>",
                        "xl/workbook.xml",
                        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
                                + "<sheets><sheet name='Semaine' sheetId='1' r:id='s'/></sheets></workbook>",
                        "xl/_rels/workbook.xml.rels",
                        "<Relationships><Relationship Id='s' Target='worksheets/1.xml'/></Relationships>",
                        "xl/worksheets/1.xml",
                        sheet + "</row></sheetData></worksheet>"));
        assertSameAsClean(estimate(workbook, mapOf(Instrument::mapRow)));
    }

    @Test
    void hourlyEnergyLosesTheQuartersButTheBandsStillHold() throws IOException {
        StringBuilder file = new StringBuilder("Meter,Interval Start,Interval End,kWh\n");
        for (Instrument each : meters()) {
            for (int step = 0; step < STEPS; step += 4) {
                BigDecimal kwh = Stream.of(step, step + 1, step + 2, step + 3)
                        .map(each::kwh)
                        .reduce(BigDecimal.ZERO, BigDecimal::add);
                file.append(line(",", each.tag, time(step), time(step + 4), kwh));
            }
        }
        String map = mapOf(each -> each.isMeter()
                ? line(",", each.tag, each.bus, "", "p_kwh", -1, each.sigma / 2, "", "1h")
                : each.mapRow());
        List<Map<String, String>> rows = estimate(besideScada("hourly.zip", file), map);
        assertThat(rows).hasSameSizeAs(clean);
        int[] inside = new int[2];
        for (int row = 0; row < rows.size(); row++) {
            Map<String, String> cells = rows.get(row);
            var truth = week.get(row / 8).truth();
            int bus = truth.network().busIndex(cells.get("bus"));
            inside[0] +=
                    Math.abs(number(cells, "vm_pu") - truth.vmPu(bus)) <= 1.96 * number(cells, "vm_sigma_pu") ? 1 : 0;
            if (meters().stream().anyMatch(meter -> meter.bus.equals(cells.get("bus")))) {
                inside[1] +=
                        Math.abs(number(cells, "p_mw") - truth.pMw(bus)) <= 1.96 * number(cells, "p_sigma_mw") ? 1 : 0;
            }
        }
        assertThat(inside[0] / (8.0 * STEPS)).as("voltages within the 95% band").isGreaterThan(0.9);
        assertThat(inside[1] / (3.0 * STEPS))
                .as("metered powers within the 95% band")
                .isGreaterThan(0.9);
    }

    /** To a tenth of a sigma: conversions round the last bit, and a register's resolution adds to its sigma. */
    private static void assertSameAsClean(List<Map<String, String>> rows) {
        assertThat(rows.size()).isEqualTo(clean.size());
        for (int row = 0; row < rows.size(); row++) {
            assertThat(rows.get(row).get("time")).isEqualTo(clean.get(row).get("time"));
            for (Map.Entry<String, String> columns : SIGMAS.entrySet()) {
                double sigma = number(clean.get(row), columns.getValue());
                for (String column : List.of(columns.getKey(), columns.getValue())) {
                    assertThat(number(rows.get(row), column))
                            .as("%s in %s", column, clean.get(row))
                            .isCloseTo(number(clean.get(row), column), within(0.1 * sigma + 1e-9));
                }
            }
        }
    }

    private static Instrument instrument(
            String tag, Point.Located at, String quantity, double unit, double sigma, Random noise) {
        BigDecimal[] values = new BigDecimal[STEPS];
        Arrays.setAll(
                values,
                step -> BigDecimal.valueOf(
                        Math.round(10
                                * (unit * week.get(step).truth().valueAt(new MeterPoint(at, Phase.ALL))
                                        + sigma * noise.nextGaussian())),
                        1));
        return new Instrument(tag, at.bus(), at.branch() == null ? "" : at.branch(), quantity, sigma, values);
    }

    private static List<Instrument> meters() {
        return instruments.stream().filter(Instrument::isMeter).toList();
    }

    /** An archive of the meters' export and another of the remaining instruments. */
    private static Path besideScada(String name, CharSequence ofMeters) throws IOException {
        StringBuilder scada = new StringBuilder("time;tag;value\n");
        for (int step = 0; step < STEPS; step++) {
            for (Instrument each : instruments) {
                scada.append(
                        each.isMeter()
                                ? ""
                                : line(
                                        ";",
                                        time(step),
                                        each.tag,
                                        each.values[step].toString().replace('.', ',')));
            }
        }
        return zip(name, Map.of("meters.csv", ofMeters.toString(), "scada.csv", scada.toString()));
    }

    private static List<Map<String, String>> estimate(Path readings, String map, Object... flags) throws IOException {
        List<Object> arguments = new ArrayList<>(List.of("estimate", "--network", NETWORK, "--readings", readings));
        arguments.addAll(List.of("--points", write(readings.getFileName() + ".points", map), "--habits-zone", "UTC"));
        arguments.addAll(List.of(flags));
        List<String> lines = CommandRun.output(arguments.toArray()).lines().toList();
        String[] header = lines.get(0).split(",", -1);
        return lines.stream()
                .skip(1)
                .map(line -> {
                    String[] cells = line.split(",", -1);
                    Map<String, String> row = new HashMap<>();
                    for (int column = 0; column < header.length; column++) {
                        row.put(header[column], cells[column]);
                    }
                    return row;
                })
                .toList();
    }

    private static double number(Map<String, String> row, String column) {
        return Double.parseDouble(row.get(column));
    }

    private static String mapOf(Function<Instrument, String> rows) {
        return MAP_HEADER + instruments.stream().map(rows).collect(Collectors.joining());
    }

    private static Instant time(int step) {
        return Scenario.DEFAULT_START.plusSeconds(900L * step);
    }

    private static String local(Instant time, String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time.atZone(BERLIN));
    }

    private static String line(String delimiter, Object... cells) {
        return Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(delimiter, "", "\n"));
    }

    private static Path write(String name, CharSequence text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static Path zip(String name, Map<String, String> members) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            for (Map.Entry<String, String> member : members.entrySet()) {
                zip.putNextEntry(new ZipEntry(member.getKey()));
                zip.write(member.getValue().getBytes(UTF_8));
            }
        }
        return folder.resolve(name);
    }
}
