package io.gridgauge.simulator.internal.experiments;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Line charts side by side, under one title and legend, as a standalone SVG. */
final class Chart {
    record Point(double x, double y) {}

    enum Stroke {
        PLAIN,
        MARKED,
        DASHED
    }

    /** Points that the axes cannot show, such as NaN, are left out. */
    record Line(String name, String colour, Stroke stroke, List<Point> points) {}

    record Panel(String title, List<Line> lines) {}

    private static final int PANEL_WIDTH = 330;
    private static final int LEAST_WIDTH = 3 * PANEL_WIDTH;
    private static final int PLOT_LEFT = 56;
    private static final int PLOT_WIDTH = 252;
    private static final int PLOT_TOP = 92;
    private static final int PLOT_HEIGHT = 240;
    private static final int PLOT_BOTTOM = PLOT_TOP + PLOT_HEIGHT;
    private static final int HEIGHT = PLOT_BOTTOM + 50;
    private static final int MARGIN = 16;
    private static final double CHARACTER_WIDTH = 6.4;

    private final String title;
    private final String xTitle;
    private final boolean logarithmic;
    private final List<Panel> panels;
    private final StringBuilder svg = new StringBuilder();

    Chart(String title, String xTitle, boolean logarithmic, List<Panel> panels) {
        this.title = title;
        this.xTitle = xTitle;
        this.logarithmic = logarithmic;
        this.panels = panels;
    }

    String toSvg() {
        svg.setLength(0);
        int width = Math.max(LEAST_WIDTH, PANEL_WIDTH * panels.size());
        add("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 " + width + " " + HEIGHT + "' width='" + width
                + "' role='img' font-family='Helvetica, Arial, sans-serif' font-size='12' fill='#333'>");
        add("<title>" + escaped(title) + "</title>");
        add("<rect width='100%' height='100%' fill='#fff'/>");
        text(MARGIN, 24, "font-size='15' font-weight='bold'", title);
        legend();
        for (int i = 0; i < panels.size(); i++) {
            add("<g transform='translate(" + (i * PANEL_WIDTH + PLOT_LEFT) + ")'>");
            panel(panels.get(i));
            add("</g>");
        }
        add("</svg>");
        return svg.toString();
    }

    private void legend() {
        double x = MARGIN;
        Set<String> named = new HashSet<>();
        for (Line line : panels.get(0).lines) {
            if (named.add(line.name)) {
                polyline(line, List.of(new Point(x, 46), new Point(x + 20, 46)));
                text(x + 26, 50, "", line.name);
                x += 44 + CHARACTER_WIDTH * line.name.length();
            }
        }
    }

    private void panel(Panel panel) {
        Axis across = Axis.linear(values(panel, Point::x));
        Axis up = logarithmic ? Axis.logarithmic(values(panel, Point::y)) : Axis.linear(values(panel, Point::y));
        text(PLOT_WIDTH / 2.0, PLOT_TOP - 10, "text-anchor='middle' font-weight='bold'", panel.title);
        text(PLOT_WIDTH / 2.0, PLOT_BOTTOM + 38, "text-anchor='middle'", xTitle);
        for (double tick : up.ticks()) {
            double y = PLOT_BOTTOM - PLOT_HEIGHT * up.position(tick);
            add("<path d='M0 " + number(y) + "h" + PLOT_WIDTH + "' stroke='#e3e3e3'/>");
            text(-6, y + 4, "text-anchor='end'", up.label(tick));
        }
        for (double tick : across.ticks()) {
            double x = PLOT_WIDTH * across.position(tick);
            add("<path d='M" + number(x) + " " + PLOT_BOTTOM + "v4' stroke='#999'/>");
            text(x, PLOT_BOTTOM + 18, "text-anchor='middle'", across.label(tick));
        }
        for (Line line : panel.lines) {
            List<Point> placed = line.points.stream()
                    .filter(point -> up.shows(point.y))
                    .map(point -> new Point(
                            PLOT_WIDTH * across.position(point.x), PLOT_BOTTOM - PLOT_HEIGHT * up.position(point.y)))
                    .toList();
            polyline(line, placed);
            if (line.stroke == Stroke.MARKED) {
                placed.forEach(p -> add("<circle cx='" + number(p.x) + "' cy='" + number(p.y) + "' r='2.5' fill='"
                        + line.colour + "'/>"));
            }
        }
    }

    private static DoubleStream values(Panel panel, ToDoubleFunction<Point> coordinate) {
        return panel.lines.stream()
                .flatMap(line -> line.points.stream())
                .mapToDouble(coordinate)
                .filter(Double::isFinite);
    }

    private void polyline(Line line, List<Point> points) {
        String path = points.stream().map(p -> number(p.x) + "," + number(p.y)).collect(Collectors.joining(" "));
        String dashes = line.stroke == Stroke.DASHED ? " stroke-dasharray='6 4'" : "";
        add("<polyline points='" + path + "' fill='none' stroke='" + line.colour
                + "' stroke-width='1.7' stroke-linejoin='round'" + dashes + "/>");
    }

    private void text(double x, double y, String attributes, String content) {
        add("<text x='" + number(x) + "' y='" + number(y) + "' " + attributes + ">" + escaped(content) + "</text>");
    }

    private void add(String element) {
        svg.append(element).append('\n');
    }

    private static String number(double value) {
        return String.format(Locale.ROOT, "%.1f", value);
    }

    /** A panel's title is a user's name for a network. */
    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replaceAll("\\p{Cntrl}", " ");
    }
}
