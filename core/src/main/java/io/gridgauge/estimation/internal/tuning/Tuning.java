package io.gridgauge.estimation.internal.tuning;

import java.time.Duration;
import java.util.List;

/**
 * Every statistical constant of {@code calibrated} and {@code wls}. There is one set for all networks, chosen on the
 * simulator; what differs between feeders is learnt from the stream. Tolerances of the arithmetic stay with their code.
 *
 * <p>A <em>surprise</em> is a squared normalised residual. A <em>price</em>, <em>lead</em> or <em>gain</em> is in the
 * same unit, that of chi-square: twice the logarithm of a likelihood ratio.
 */
public final class Tuning {
    private Tuning() {}

    /** What a nameplate says of a customer, as sigmas in shares of it. */
    public interface Priors {
        double LOAD = 0.3;

        /** The part of a load that may be steady, and the doubt about its reactive power. */
        double STEADY = 0.25;

        double POWER_FACTOR = 0.07;
        double GENERATION = 0.5;

        /** Any roof may carry panels: so many times its load, give or take {@link #ROOF_DOUBT}. */
        double ROOF = 0.5;

        double ROOF_DOUBT = 0.8;

        /** The sigmas above weigh as much as so many metered customers, in judging how good the nameplates are. */
        double USUAL_CUSTOMERS = 2;

        /** No level is more certain than this. */
        double LEAST_P = 0.05;

        double LEAST_Q = 0.02;

        /** A customer with no rating draws this much of an average one, with so many times the doubt. */
        double UNRATED_P = 0.5;

        double UNRATED_Q = 0.15;
        double UNRATED_DOUBT = 5;
    }

    /** How customers move. */
    public interface Loads {
        /** With no nameplate anywhere, a customer is taken to be of this many MVA until readings say otherwise. */
        double UNRATED_MVA = 1;

        /** The first sigmas of the residuals that scale the load or the sun, and of those in p or q alone. */
        double SCALING_SIGMA = 0.3;

        double SINGLE_SIGMA = 0.1;
        Duration RESIDUAL_MEMORY = Duration.ofMinutes(30);
        Duration LONGEST_RESIDUAL_MEMORY = Duration.ofHours(6);

        /** Levels are forgotten over this time, divided by the residuals' variance: three weeks, where that is 0.1. */
        Duration LEVEL_MEMORY = Duration.ofDays(2);

        /** The share of their optimal gain that the levels get however little the network says of the customer. */
        double LEAST_LEVEL_GAIN = 0.02;

        /** The share of that gain by which an unread customer's levels grow certain. Its readings repeat themselves. */
        double UNREAD_NEWS = 0.3;

        /** A customer counts as metered from so many readings of its own on. They fade as its levels do. */
        double METERED_READINGS = 8;

        /** A residual scales with the power that is drawn, but never with less than these shares of the size. */
        double LEAST_DEMAND = 0.15;

        double LEAST_ACTIVE = 0.3;
        double LEAST_REACTIVE = 0.1;

        /** How hard a customer's own variances are drawn back towards the feeder's. */
        double CONFORMITY = 0.002;

        /** The share of the way to the known customers' mean that the feeder's variances go in a step. */
        double CENTRING = 0.02;

        /**
         * The share of jumps that are taken to last. Were it all of them, every kettle would raise the base, and the
         * wider residual that comes with it would hide the fall.
         */
        double LASTING_JUMPS = 0.25;

        /** The share of the loads' shortfall against their nameplates that is moved over from the demand in a step. */
        double SCALE_PULL = 0.002;

        /** The first sigmas of the two shared factors, and the fastest that each may move in a step. */
        double DEMAND_SIGMA = 0.5;

        double DEMAND_FASTEST = 0.2;
        double SUN_SIGMA = 0.3;
        double SUN_FASTEST = 0.1;

        /** What stays after a step of a factor's distance from its usual value, in the filters that let it return. */
        double FACTOR_PERSISTENCE = 0.8;

        /** The sigma of an unread generator, in its ratings, where only ammeters could show the flow reversed. */
        double UNSIGNED_GENERATION = 0.6;
    }

    /** What customers did at the same time on earlier days. A direct reading in the very bin weighs 1. */
    public interface Habits {
        double KEPT_PER_DAY = 0.92;

        /** The weight at which half of a habit is believed, and at which a factor's usual value counts. */
        double DOUBT = 3;

        double KNOWN = 0.9;

        /** The most that weekdays can weigh at a weekend, and the other way round. */
        double OTHER_DAYS_WEIGHT = 8;

        /** A time of day borrows mostly from its next bins, and a little from those further off. */
        double NARROW_SECONDS = 1000;

        double WIDE_SECONDS = 3000;
        double WIDE_SHARE = 0.1;
        long REACH_SECONDS = 5400;
    }

    /** The banks of Kalman filters that follow the factors and the held voltages. */
    public interface Banks {
        int SPEEDS = 16;

        /** Close enough that a sigma is right to about 1% for a speed between two filters. */
        double SPEED_RATIO = 1.45;

        double KEPT_PER_STEP = 0.995;

        /** A jump costs a filter no more than this, so that one tap change does not unseat the best. */
        double WORST_SURPRISE = 16;
    }

    /** The Fisher information that a self-tuning parameter starts with, and the most that it may gather. */
    public record Rate(double start, double most) {}

    /** How fast the parameters that tune themselves may do so. */
    public interface Rates {
        Rate RESIDUAL_SIZE = new Rate(3, 40);
        Rate RESIDUAL_MEMORY = new Rate(10, 200);
        Rate OWN_SIZE = new Rate(4, 25);
        Rate HABIT = new Rate(10, 500);
        Rate TRUST = new Rate(2, 10);
        Rate SCATTER = new Rate(3, 100);

        /** A residual counts for no more than this surprise, for loads have heavy tails. */
        double WILDEST = 25;

        double LARGEST_MOVE = 0.5;
    }

    /** Sources and regulating generators. */
    public interface Sources {
        /** Of the voltage around its set point, and the fastest that it may move in a step, per unit. */
        double SIGMA = 0.025;

        double FASTEST = 0.008;
        double PERSISTENCE = 0.95;

        /** The same for one phase of a source against another, as a share of those. */
        double UNBALANCE = 0.2;

        /** Of the angle of an island's further sources, in radians. */
        double ANGLE_SIGMA = Math.toRadians(0.5);

        /** Of a power that nothing foretells, in ratings of the whole feeder. */
        double FREE_SIGMA = 30;
    }

    /** What no working feeder gives. */
    public interface Plausible {
        double LOWEST_VM = 0.3;
        double HIGHEST_VM = 1.7;

        /** A power beyond so many feeders' ratings, or beyond one and so many of its own bus's. */
        double TIMES_FEEDER = 30;

        double TIMES_BUS = 150;

        /** The share of the loads that must be wrong in the same way for a warning. */
        double NEARLY_ALL = 0.9;
    }

    /** The residual test within a step. */
    public interface BadData {
        /** A reading is examined from this surprise on. From the second on it is more than a load's own variation. */
        double SURPRISING = 16;

        double WILD = 36;

        /** {@link #SURPRISING} holds for up to so many readings in a step, and rises beyond. */
        double FEW_READINGS = 200;

        /** From so many readings on, the loads' meters are screened first. */
        int MANY_READINGS = 1500;

        /** By how much a reading's surprise must pass that of the best jump for the others to contradict it. */
        double CONTRADICTED = 9;

        /** Explanations this close cannot be told apart. */
        double TIE = 4;

        /** A gross error also raises other residuals, so only those with this share of the largest go in one round. */
        double SAME_ROUND = 0.25;

        int MOST_ROUNDS = 24;

        /** A reading with less than this share of another's redundancy would need too large an error to be the culprit. */
        double LEAST_SUSPECT = 0.1;

        /** With so many voltmeters, one's error hardly shows in another's residual. */
        int MANY_VOLTMETERS = 8;

        /** So many wild injections, and this share of those read, are too many to blame on sensors. */
        int FEW_LOADS = 6;

        double MANY_LOADS = 0.3;

        /** A load that the readings hardly see could explain any of them, so it may jump by only so many feeders. */
        double LARGEST_JUMP = 2;

        /** A reading within so many sigmas of zero agrees with a dead bus, an open end or a missing load. */
        double ZERO_SIGMAS = 6;

        double CHI_SQUARE_SIGMAS = 4.75;
    }

    /** Meters over many steps. */
    public interface Meters {
        /** A sensor is stuck when it gives a value for the fourth time, after it had nearly always changed. */
        int STUCK_REPEATS = 3;

        double LIVELY = 0.9;
        double LIVELINESS_RATE = 0.15;

        /** At this rate a sound sensor's running mean residual has a sigma of 0.16; five of those is a lean. */
        double BIAS_RATE = 0.05;

        double LEANING = 0.8;

        /** How far beyond the limit of a bias one residual still counts. */
        double BIAS_CLIP = 2.2;

        /** A bias is judged only where other readings know the quantity at least as well as the sensor does. */
        double WELL_CHECKED = 0.5;

        /** The least normalised residual that can be the start of a lasting error. */
        double LASTING = 2.5;

        /** An offset of more stated sigmas than this is the meter's fault. */
        double BEYOND_CLASS = 3;

        /** For so many readings after a real jump, as of a pump or street lights, the next is no cause for doubt. */
        int JUMP_MEMORY = 200;

        /** A voltmeter's noise is at least this share of its stated variance, and is raised by so many sigmas of doubt. */
        double LEAST_SCATTER = 0.02;

        double SCATTER_SIGMAS = 2;

        /** It is taken as all noise unless that leaves less than this share. */
        double CLEARLY_QUIET = 0.8;

        /** The share of a power meter's stated variance that calibration allows to be a steady offset. */
        double POWER_OFFSET_SHARE = 0.25;
    }

    /** What doubting a parameter means, and the gain that the evidence must show for it. */
    public record Doubt(double sigma, double price) {
        /** In the logarithm of the factor. */
        public static final Doubt ALL_LINES = new Doubt(0.2, 16);

        public static final List<Double> STRETCH_SIGMAS = List.of(0.08, 0.25);
        public static final Doubt STRETCH = new Doubt(0.5, 24);
        public static final Doubt RATIO = new Doubt(0.03, 12);

        /** A file with so many wrong ratios has not kept track of its taps, so that more are cheap. */
        public static final int FIRST_RATIOS = 2;

        public static final Doubt FURTHER_RATIO = new Doubt(RATIO.sigma, 3);

        /** In shares of a transformer's rating. */
        public static final Doubt ALL_CORES = new Doubt(0.05, 16);

        public static final List<Double> CORE_SIGMAS = List.of(0.02);
        public static final Doubt IRON = new Doubt(0.01, 16);

        /** In the meter's stated sigmas. It is the dearest, since a meter is blamed only where the model cannot be. */
        public static final Doubt OFFSET = new Doubt(8, 28);

        public double variance() {
            return sigma * sigma;
        }
    }

    /** The parameters that are calibrated, and when one counts as changed. */
    public interface Calibration {
        /** The most stretches, zones, transformers and meters. Each costs a solve in every sample. */
        int STRETCHES = 40;

        int ZONES = 4;
        int TRANSFORMERS = 32;
        int VOLTMETERS = 64;
        int OTHER_METERS = 24;

        /** Loads stray for hours, so samples repeat their errors. Each allows for so many more variances of a zone. */
        double ZONE_STRAYING = 12;

        /** The sigma of an error that all voltmeters share, per unit. Much more could pass for the lines' impedance. */
        double SHARED_SIGMA = 0.006;

        /** A transformer's rating is guessed from this short-circuit voltage, up to so many times what it feeds. */
        double SHORT_CIRCUIT_VOLTAGE = 0.06;

        double LARGEST_RATING = 4;

        /** Lines and ratios see no flow meter of more redundancy, and the rest with so many more stated variances. */
        double CHECKED_FLOW = 0.2;

        double FLOW_VARIANCE = 4;

        /** The share of its price that keeps a doubt once it has been raised. */
        double KEEPING = 0.5;

        int MOST_MOVES = 12;

        /** The largest share of the voltmeters that can be blamed at once. */
        double MOST_BLAMED = 0.2;

        /** No correction goes further than so many sigmas of its doubt. */
        double MOST_SIGMAS = 4;

        /** The share of the evidence that is kept each time that it asks for more. */
        double ABSURD_KEPT = 0.8;

        /** A line this far from the rest, in the logarithm, may stand in for wrong wiring. */
        double STRAINED = 0.45;

        /** A parameter has changed at this surprise in the recent samples, as have those with this share of it. */
        double CHANGED = 36;

        double ALSO_CHANGED = 0.6;

        /** What stays of the recent samples at each new one, and the share of its surprise that one alone counts for. */
        double RECENT_KEPT = 0.9;

        double NEWEST_SHARE = 0.9;

        /** A ratio that only one voltmeter shows must have moved at once, by this share of a tap step, or of this. */
        double SUDDEN = 0.6;

        double TAP_STEP = 0.025;

        /** So many neighbouring voltmeters, this many sigmas off to one side, point to the network. */
        int SHARING = 3;

        double SHARED_OFFSET = 2.5;

        /** What a freely moved ratio or meter must explain beyond a switching, to be preferred to it. */
        double CHANGE_HANDICAP = 4;
    }

    /** When calibration works. All counts are of samples since the last change in a parameter. */
    public interface Schedule {
        /** Every step is a sample at first. The pause then grows by a step for every so many samples, up to a limit. */
        int FIRST_SAMPLES = 24;

        int QUIET_SLOWING = 2;
        int BUSY_SLOWING = 400;
        int LONGEST_PAUSE = 30;

        /** The same for the samples between two selections. */
        int SELECTION_SLOWING = 8;

        int MOST_UNSELECTED = 16;
        int SAMPLES_REMEMBERED = 1000;

        /** Before a ratio is reported; before a meter is, or a mismatch counts as unexplained; before anything else. */
        int SAMPLES_TO_REPORT_RATIO = 4;

        int SAMPLES_TO_EXPLAIN = 16;
        int SAMPLES_TO_REPORT = 48;

        /** After so many samples in all, the offsets of a few voltmeters no longer put the model in doubt. */
        int SAMPLES_TO_TRUST_MODEL = 400;
    }

    /** Unreported switching. */
    public interface Topology {
        /** So many outliers, and this share of the meters that check the network, put the model in doubt at once. */
        int FEW_OUTLIERS = 3;

        double MANY_OUTLIERS = 0.25;

        /** Among more such meters than this, one must be more surprising to start a search. */
        double FEW_CHECKS = 32;

        /** The rate of a voltmeter's recent mean residual, and the sigmas by which their squares' sum starts a search. */
        double SHIFT_RATE = 0.25;

        double SHIFT_SIGMAS = 4;

        /** A search costs so many fits: as many as make up a budget of nodes, within limits. */
        int NODE_BUDGET = 40_000;

        int FEWEST_FITS = 8;
        int MOST_FITS = 72;

        /** At most so many loops, and as many capacitors, are weighed for a search, at two linear solves each. */
        int MOST_WEIGHED = 256;

        /** The search has room for at least so many loops. */
        int LOOPS = 2;

        /** A candidate may leave this share of the surprises beyond so many sigmas of chance. */
        double LEFT_OVER = 0.25;

        double CHANCE_SIGMAS = 3;

        /** The leads at which a candidate is followed, adopted, preferred to one just adopted, and dropped. */
        double PROMISING = 2;

        double ADOPTED = 30;
        double OVERTAKES = 8;
        double DROPPED = 24;

        /** The lead that the reported switching starts with, as events end more often than they turn into others. */
        double AS_REPORTED = 12;

        /** The least share of {@link #ADOPTED} that the step of the adoption must give, so that no single step decides. */
        double CONFIRMING = 0.2;

        /** How many are followed, for how long without a decision, and for how long after one. */
        int FOLLOWED = 6;

        int UNDECIDED_STEPS = 24;
        int FOLLOWED_STEPS = 96;

        /** The longest wait after searches that found nothing. */
        int LONGEST_WAIT = 63;

        /** The price of explaining a step by a jump in a load that nobody read, and by a huge one lasting. */
        double UNREAD_JUMP = 20;

        double LASTING_JUMP = 8;
        double HUGE_JUMP = 100;

        /** The price of a voltmeter that reads nothing at a live bus, or more than this at a dead one. */
        double CONTRADICTION = 25;

        double LIVE_VM = 0.7;

        /** A load is missing after so many readings in a row of at least this share of an average customer. */
        int LOAD_READINGS = 3;

        double LEAST_LOAD = 0.05;
    }

    /** Branches that start at another bus. */
    public interface Wiring {
        /** A step counts if it has voltages from more than this share of the buses with customers. */
        double LEAST_READ = 0.6;

        /** A search has at most so many races, of so many suspect branches and steps. */
        int MOST_RACES = 10;

        int SUSPECTS = 5;
        int STEPS = 12;

        /** In each step the moves are cut by this factor, down to so many. */
        int CUT = 3;

        int FINALISTS = 6;

        /** In one step's chi-square: the price of a branch that is not at its filed bus, and of any move. */
        double PRICE = 7;

        double MOVE_PRICE = 0.25;

        /** So many voltmeters may be biased instead, each at this price. It takes two to outweigh a move. */
        int BIASED_METERS = 2;

        double BIAS_PRICE = 5;

        /** The wait after a search that found nothing. It doubles each time. */
        int FIRST_WAIT = 96;

        int LONGEST_WAIT = 3072;
    }

    /** Customers on a wrong phase. */
    public interface Phases {
        /** The summed leads at which one is fitted on the other phase, and moved there. */
        double SUSPECTED = 10;

        double ADOPTED = 40;

        /** Each reading counts for at most so much, less a drag that keeps chance from adding up. */
        double MOST_PER_READING = 12;

        double DRAG = 0.5;

        /** How many are fitted in one step. */
        int FITTED = 3;
    }

    /** Late readings. */
    public interface Late {
        /** How many earlier steps are fitted again in one step. */
        int REFITS = 8;

        /** A step teaches the network again once this share of its readings came late. */
        double LEAST_SHARE = 1.0 / 3;

        /** A customer with no late reading of its own learns if the fit leaves it this share of its variance. */
        double SINGLED_OUT = 0.3;

        /** Late readings come in runs, whose errors are alike: so many count as one. */
        double RUN_LENGTH = 3;

        /** Of the demand and the sun around what was estimated at the time. */
        double FACTOR_SIGMA = 0.2;
    }

    /** The completion of the injections. */
    public interface Tensor {
        int INJECTION_PATTERNS = 3;
        int MOST_ATOMS = 32;
        int LOCAL_STEPS = 30;

        /** In spreads. A ball this small holds what many customers share, and has no room for one's own noise. */
        double RADIUS = 0.7;

        double SMOOTHING = 2;

        /** No entry pulls harder than a direct reading so many spreads from its level. */
        double CLIP = 4;

        /** A spread is the root mean square of the recent readings, once there are so many. */
        double SPREAD_KEPT = 0.98;

        double FEWEST_READINGS = 8;
        double MOST_PERSISTENT = 0.97;

        /** The variance of a pattern's amount, as a multiple of what the window shows, which flatters it. */
        double START_TRUST = 0.3;

        double LEAST_TRUST = 0.01;
        double MOST_TRUST = 10;

        /** While no pattern is trusted this far, the oracle is called once in so many steps. */
        double EARNING_TRUST = 1.5;

        int IDLE_STEPS = 8;

        /** After so many steps like that the tensor is dropped, and after so many more it is tried again. */
        int STEPS_TO_EARN = 288;

        int RESTING_STEPS = 1344;
    }

    /** The mismatch between measured and modelled voltages, and its completion. */
    public interface Mismatch {
        /** It starts when neighbours' residuals have this mean product, by so many sigmas, or this share is beyond class. */
        double COHERENT = 0.08;

        double SIGMAS = 5;
        double WIDESPREAD = 0.25;

        /** Below this multiple of the voltmeters' variance, the model counts as fitting. */
        double FITTING = 1.5;

        /** Its running means keep this share at each sample, and one reading counts for at most so many times them. */
        double KEPT = 0.97;

        double PRODUCTS_KEPT = 0.99;
        double GROWTH = 4;

        /** While it lasts, a voltmeter's steady residual may have so many times its variance, up to a limit, and be no fault of its own. */
        double STEADY_SHARE = 3;

        double MOST_STEADY = 9;

        int WINDOW = 192;
        int FEWEST_SLICES = 12;
        int PATTERNS = 4;
        int ORACLE_CALLS = 2;
        double SMOOTHING = 0.1;

        /** The ball's radius is so many times the largest recent entry. */
        double ROOM = 2;

        double RADIUS_KEPT = 0.995;

        /** A pattern counts from so many times the power that noise gives, and moves by at least this share of it. */
        double ABOVE_NOISE = 1.2;

        double LEAST_MOVEMENT = 0.01;

        /** The tensor starts again when this share of new voltmeters appears. */
        double UNKNOWN_SHARE = 0.2;

        /** The share of the nearest voltmeter's mean square mismatch that is left in doubt at a bus without one. */
        double UNMETERED_SHARE = 0.3;
    }

    /** When a finding is worth an operator's attention. */
    public interface Reports {
        double SIGMAS = 4;
        double LEAST_RATIO = 0.005;
        double LEAST_IMPEDANCE = 0.15;

        /** It is published again when it has moved by its sigma, and by this share of its distance from the file. */
        double MATERIAL_MOVE = 0.1;

        int MOST_NAMES = 8;
        int MOST_WARNINGS = 4;
    }

    /** Classical least squares. */
    public interface Wls {
        /** The variance of a source's voltage, and the same where the readings leave it open, to keep the fit steady. */
        double VAGUE_VM_VARIANCE = 1e4;

        double STEADYING_VM_VARIANCE = 0.01;

        /** The share of its sigma by which the vague prior may draw an injection, before the fit is centred and repeated. */
        double NEGLIGIBLE_PULL = 1e-5;

        /** The sigma of an unobservable injection, in its own ratings, for the same purpose. */
        double STEADYING_POWER = 3;

        /** A bus is unobservable if a power's sigma passes the feeder's rating or so many of its own... */
        double USELESS_POWER = 10;

        /** ...or if the sigma of its voltage passes this, per unit or in radians. */
        double USELESS_SIGMA = 0.2;
    }
}
