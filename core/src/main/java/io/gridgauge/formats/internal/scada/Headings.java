package io.gridgauge.formats.internal.scada;

import io.gridgauge.formats.internal.table.Cells;
import java.util.List;
import java.util.Set;

/** The names that columns go by, as keywords, the preferred one first. */
public final class Headings {
    public static final List<String> TAG = List.of("tag", "tagname", "point", "pointname", "pointid");
    public static final List<String> BUS = List.of("bus", "busid", "node");
    public static final List<String> BRANCH = List.of("branch", "branchid");
    public static final List<String> QUANTITY = List.of("quantity");
    public static final List<String> SIGMA = List.of("sigma");

    static final List<String> TIME = List.of(
            "time", "timestamp", "datetime", "timeutc", "timestamputc", "datetimeutc", "localtime", "eventtime", "ts");
    static final List<String> DATE = List.of("date");
    static final List<String> FEEDER = List.of("feeder", "feederid");
    static final List<String> VALUE = List.of("value", "val");
    static final List<String> QUALITY = List.of("quality");

    private static final Set<String> REMARKS =
            Set.of("description", "comment", "comments", "note", "notes", "remark", "remarks", "name", "unit", "units");

    private Headings() {}

    /** Whether a column is there for people only. */
    static boolean isRemark(String heading) {
        return REMARKS.contains(Cells.keyword(heading));
    }
}
