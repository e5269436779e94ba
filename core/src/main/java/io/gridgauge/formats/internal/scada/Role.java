package io.gridgauge.formats.internal.scada;

import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.grid.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * What a column of a table, or a field of a JSON reading, can stand for. Each role lists the headings that it usually
 * has in historians and meter data systems, as {@linkplain Cells#keyword keywords}, the preferred one first.
 */
public enum Role {
    /** When the value was measured. */
    TIME("""
            time timestamp datetime timeutc timestamputc datetimeutc localtime eventtime ts tstamp utc utctime
            sourcetimestamp sampletime readtime readingtime readdatetime readingdatetime dateandtime timeofday
            zeit zeitstempel zeitpunkt uhrzeit datumzeit datumuhrzeit horodate horodatage heure dateheure dateetheure
            hora fechahora fechayhora marcadetiempo ora dataora dataeora datahora tijd tijdstip datumtijd
            tid tidpunkt tidspunkt czas aika"""),
    /** The day, beside a time of day. */
    DATE(
            "date readdate readingdate intervaldate usagedate startdate day datum jour fecha data dia giorno dato enddate"),
    /** The start of the interval that the value is of. */
    START("""
            start starttime intervalstart intervalstarttime startdatetime starttimestamp periodstart intervalbeginning
            begin from von beginn startzeit zeitvon debut heurededebut datededebut inicio horainicio desde inizio
            van starttijd"""),
    /** The end of that interval. */
    END("""
            end endtime intervalend intervalendtime enddatetime endtimestamp periodend intervalending periodending
            hourending to bis ende endzeit zeitbis intervallende fin heuredefin datedefin horafin hasta fine fim
            tot eindtijd"""),
    /** The zone or offset of the row's times. */
    ZONE("timezone tz utcoffset zeitzone fuseauhoraire zonahoraria fusoorario tijdzone"),
    FEEDER("feeder feederid"),
    BUS("bus busid node"),
    BRANCH("branch branchid"),
    QUANTITY("quantity"),
    PHASE("phase phases fase faza aussenleiter"),
    /** The whole name of a point. */
    TAG("""
            tag tagname point pointname pointid tagpath path pipoint pitag itemid tagid datapoint signal
            datenpunkt messpunkt variable etiqueta balise"""),
    /** A meter's id, which makes a tag together with its channel. */
    METER("""
            meter meterid meternumber meterno meterserial meterserialnumber meterpoint meteringpoint meteringpointid
            servicepoint servicepointid usagepoint mpan nmi esiid zahler zaehler zahlernummer zaehlernummer zahlpunkt
            zaehlpunkt messlokation marktlokation compteur prm pdl identifiantprm contador cups contatore pod ean
            eancode meternummer"""),
    /** Which of a meter's series the row is of. */
    CHANNEL("""
            channel channelid channelnumber register registerid obis obiscode obiskennzahl readingtype direction
            flowdirection kanal richtung energierichtung canal sens grandeurphysique sentido canale kanaal richting"""),
    VALUE("""
            value val floatvalue intvalue reading readvalue readingvalue intervalvalue measurement consumption usage
            wert messwert verbrauch zahlerstand valeur consommation valor lectura consumo valore lettura waarde
            verbruik varde vaerdi verdi wartosc arvo"""),
    UNIT("""
            unit units uom unitofmeasure unitofmeasurement engunit engunits engineeringunits einheit masseinheit unite
            unidad unita unitadimisura unidade eenheid enhet jednostka"""),
    /** A factor on the value. It has no usual heading, since a meter's multiplier may have been applied already. */
    SCALE(""),
    SIGMA("sigma"),
    /** A code that says whether the value can be used. */
    QUALITY("""
            quality status qualitycode qualityflag dataquality dataintegrity statuscode statusflag valuestatus
            readingquality readingstatus readquality validity valid isvalid good isgood flag flags
            qualitat qualitaet gute guete qualite statut calidad estado qualita stato qualidade kwaliteit kvalitet
            jakosc"""),
    /** A flag that is set where the value is not a sound measurement. */
    INVALID("invalid questionable isquestionable substituted issubstituted estimated isestimated isbad ersatzwert");

    @SuppressWarnings("ImmutableEnumChecker") // It comes from List.of.
    private final List<String> usualHeadings;

    Role(String headings) {
        usualHeadings = headings.isEmpty() ? List.of() : List.of(headings.split("\\s+"));
    }

    /** The spelling in flags and profiles. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public List<String> usualHeadings() {
        return usualHeadings;
    }

    static Role parse(String label) {
        return Arrays.stream(values())
                .filter(role -> role.label().equalsIgnoreCase(label))
                .findFirst()
                .orElseThrow(() -> new InputException("a column cannot be the " + Cells.quoted(label) + "; use one of "
                        + Arrays.stream(values()).map(Role::label).collect(Collectors.joining(", "))));
    }
}
