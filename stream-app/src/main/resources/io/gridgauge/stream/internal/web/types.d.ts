// What the page uses of the API's answers, which openapi.json describes in full. A number that is not known is null.

type Known = number | null;
type Condition =
  "outage" | "violation" | "failed" | "rejecting" | "stale" | "warning" | "finding" | "delayed" | "waiting" | "normal";

interface Listing {
  counts: Partial<Record<Condition, number>>;
  matching: number;
  feeders: FeederSummary[];
  selected: FeederSummary | null;
  unassignedRejections: number;
  unreadTopics: string[];
}

interface FeederSummary {
  id: string;
  revision: number;
  version: number;
  buses: number;
  multiPhase: boolean;
  method: string;
  stepSeconds: number;
  condition: Condition;
  conditions: Condition[];
  ageSeconds: Known;
  dataAgeSeconds: Known;
  rejections: number;
  findings: number;
  headline: Headline | null;
}

interface Headline {
  time: string;
  lowestPu: Known;
  highestPu: Known;
  loadMw: Known;
  lossMw: Known;
  dataAvailable: Known;
  violations: number;
  suspects: number;
  outageBuses: number;
}

interface Network {
  nodes: NetworkNode[];
  edges: NetworkEdge[];
}

interface NetworkNode {
  id: string;
  name: string;
  nominalKv: number;
  minPu: Known;
  maxPu: Known;
  source: boolean;
  auxiliary: boolean;
  column: number;
  row: number;
  parent: number;
  section: number;
  x: Known;
  y: Known;
}

interface NetworkEdge {
  id: string;
  kind: "line" | "switch" | "transformer";
  from: number;
  to: number;
  tie: boolean;
}

interface Estimate {
  time: string;
  buses: BusEstimate[];
  branches: BranchEstimate[];
  violations: Violation[];
  suspects: Suspect[];
  warnings: { kind: string; message: string }[];
  unobservableBuses: string[];
  solver: SolverReport;
  outage: { buses: string[]; loadMw: Known };
  phases: {
    nodes: Conductor[];
    currents: Current[];
    unbalances: { bus: string; percent: Known }[];
    suspectPhases: string[];
  } | null;
}

interface BusEstimate {
  id: string;
  vmPu: Known;
  pMw: Known;
  qMvar: Known;
  vmSigmaPu: Known;
  basis: "measured" | "inferred" | "dead";
}

interface Conductor extends BusEstimate {
  phase: string;
  toNeutralPu: Known;
}

interface Current {
  branch: string;
  phase: string;
  iA: Known;
}

interface BranchEstimate {
  id: string;
  closed: boolean;
  pFromMw: Known;
  iFromA: Known;
  loadingPercent: Known;
}

interface Violation {
  kind: "undervoltage" | "overvoltage" | "overload";
  element: string;
  value: number;
  limit: number;
  probability: number;
}

interface Place {
  bus?: string | null;
  branch?: string | null;
}

interface Suspect {
  point: Place & { quantity: string };
  value: Known;
  expected: Known;
  cause: string;
}

interface SolverReport {
  status: "converged" | "predicted" | "not_converged" | "unobservable" | "failed";
  warm: boolean;
  oracleCalls: number;
  atoms: number;
  acIterations: number;
  chiSquare: Known;
  degreesOfFreedom: number;
}

interface Series {
  quantity: string;
  phase: string;
  samples: Sample[];
}

interface Sample {
  time: string;
  value: Known;
  sigma: Known;
  reading: Known;
  truth: Known;
}

interface Findings {
  open: Finding[];
}

interface Finding extends Place {
  kind: string;
  element: string;
  phase: string;
  detail: string;
  since: string;
}

interface Rejections {
  reasons: Episode[];
}

interface Episode {
  reason: string;
  count: number;
  firstAt: string;
  lastAt: string;
  detail: string;
  points: string[];
}

interface LogEvent extends Place {
  time: string;
  severity: "alarm" | "caution" | "info";
  title: string;
  text: string;
}

// What the page makes of them.

interface Bus extends NetworkNode {
  state?: BusEstimate;
  /** Of the worst phase, where there are phases. Null at a dead bus too. */
  voltage: Known;
  worstPhase?: string;
  phases: Conductor[];
  neutral?: Conductor;
  unbalance: Known;
  violation?: Violation;
  suspect: boolean;
  finding: boolean;
  outage: boolean;
  upstream?: Bus;
}

interface Branch extends NetworkEdge {
  /** The end that is nearer to the source. */
  near: Bus;
  far: Bus;
  state?: BranchEstimate;
  currents: Current[];
  neutralAmperes: Known;
  overloaded: boolean;
  finding: boolean;
}

interface Grid {
  buses: Bus[];
  branches: Branch[];
  busById: Map<string, Bus>;
  branchById: Map<string, Branch>;
}

interface Chosen {
  bus?: Bus;
  branch?: Branch;
}

/** All that is on screen of one feeder. */
interface FeederState {
  feeder: FeederSummary;
  /** The address of this view. */
  link: string;
  network: Network;
  estimate: Estimate | null;
  findings: Finding[];
  rejections: Rejections;
  events: LogEvent[];
  grid: Grid;
  chosen: Chosen;
  series: Series[];
}

type Level = "outage" | "alarm" | "caution" | "finding" | "idle" | "normal";
type Point = [number, number];
type Svg = d3.Selection<SVGSVGElement, unknown, HTMLElement, unknown>;
