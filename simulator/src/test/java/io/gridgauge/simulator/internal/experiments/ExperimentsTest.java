package io.gridgauge.simulator.internal.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.internal.paper.Effort;
import io.gridgauge.estimation.internal.paper.TensorLayout.Row;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.simulator.internal.experiments.Chart.Line;
import io.gridgauge.simulator.internal.experiments.Chart.Panel;
import io.gridgauge.simulator.internal.experiments.Chart.Point;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class ExperimentsTest {
    private static final Protocol PROTOCOL = Protocol.quick(3);
    private static final Effort EFFORT = Effort.BATCH.withOracleCalls(400);

    private static StudyDays case14(int fadPercent) {
        return StudyDays.simulate(NetworkFiles.read("case14"), PROTOCOL, fadPercent);
    }

    @Test
    void withHalfTheDataThePhysicsFindsAnglesThatPlainCompletionCannot() {
        MethodRunner trials = new MethodRunner(case14(50), 2.2, EFFORT);

        assertThat(trials.run(Contender.BCG).errors().angleMaeDeg()).isGreaterThan(45);
        for (Contender contender : List.of(Contender.STATIC, Contender.DYNAMIC, Contender.BCG_WLS)) {
            assertThat(trials.run(contender).errors().angleMaeDeg())
                    .as(contender.label)
                    .isLessThan(2.5);
        }
        assertThat(trials.run(Contender.WLS).failedSteps()).isPositive();
    }

    @Test
    void theErrorBoundHoldsWithAllTheDataAndSaysNothingWithHalf() {
        StudyDays all = case14(100);
        StudyDays half = case14(50);
        BoundCheck withAll = BoundCheck.of(all, 3, new MethodRunner(all, 3, EFFORT).run(Contender.STATIC));
        BoundCheck withHalf =
                BoundCheck.of(half, 3, new MethodRunner(half, 3, PROTOCOL.effort()).run(Contender.STATIC));

        assertThat(withAll.bound().kappa()).isPositive();
        assertThat(withAll.error()).isPositive().isLessThan(withAll.bound().distance());
        assertThat(withHalf.bound().informative()).isFalse();
    }

    @Test
    void theMeasuresOfAKnownDistortionMatchAHandCalculation() {
        TrueTensor truth = case14(10).testDay().truth();
        int size = truth.layout.sliceSize();
        double[] flat = truth.flat();
        List<double[]> scaled = new ArrayList<>();
        List<double[]> reversed = new ArrayList<>();
        for (int t = 0; t < Protocol.DAY; t++) {
            scaled.add(Arrays.stream(flat, t * size, (t + 1) * size)
                    .map(x -> 1.02 * x)
                    .toArray());
            double[] slice = Arrays.copyOfRange(flat, t * size, (t + 1) * size);
            Arrays.setAll(slice, i -> i < truth.layout.index(Row.VM, 0) ? -slice[i] : slice[i]);
            reversed.add(slice);
        }

        assertThat(truth.errorsOf(scaled).voltageMapePercent()).isCloseTo(2, within(1e-9));
        assertThat(truth.errorsOf(scaled).tensorNmse()).isCloseTo(0.0004, within(1e-12));
        assertThat(truth.errorsOf(scaled).angleMaeDeg()).isCloseTo(0, within(1e-9));
        assertThat(truth.errorsOf(reversed).angleMaeDeg()).isCloseTo(180, within(1e-9));
    }

    @Test
    void theShiftedGeometricMeanMatchesAHandCalculation() {
        // √((6 + 10)(15 + 10)) − 10
        assertThat(ResultTables.shiftedGeometricMean(List.of(6.0, 15.0))).isCloseTo(10, within(1e-12));
    }

    @Test
    void alphaHasSettledOnceItStaysNearItsLastValue() {
        MethodRun trial = new MethodRun(
                Contender.DYNAMIC, 50, TrueTensor.Errors.NONE, 0, 0, null, List.of(0.56, 0.9, 0.52, 0.58, 0.55));

        assertThat(trial.shareBeforeSettling()).isEqualTo(0.4);
    }

    @Test
    void axesEndOnRoundNumbersAroundTheirValues() {
        Axis linear = Axis.linear(DoubleStream.of(10, 100));
        Axis narrow = Axis.logarithmic(DoubleStream.of(0.3, 4));
        Axis wide = Axis.logarithmic(DoubleStream.of(3e-6, 0.02));

        assertThat(linear.ticks().stream().map(linear::label)).containsExactly("0", "20", "40", "60", "80", "100");
        assertThat(narrow.ticks().stream().map(narrow::label)).containsExactly("0.2", "0.5", "1", "2", "5");
        assertThat(wide.ticks().stream().map(wide::label))
                .containsExactly("1e-6", "1e-5", "1e-4", "1e-3", "1e-2", "1e-1");
    }

    @Test
    void aChartKeepsANetworksNameAsTextAndSkipsMissingPoints() throws Exception {
        String name = "<script>a & b</script>";
        Line line = new Line(
                "line",
                "#000",
                Chart.Stroke.MARKED,
                List.of(new Point(1, 2), new Point(2, Double.NaN), new Point(3, 5)));
        String svg = new Chart("title", "x", true, List.of(new Panel(name, List.of(line)))).toSvg();

        Document document =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new InputSource(new StringReader(svg)));
        assertThat(document.getDocumentElement().getTextContent()).contains(name);
        assertThat(document.getElementsByTagName("circle").getLength()).isEqualTo(2);
    }
}
