// The JSON under /page/, as the Java records in this package write it. A number that is not known is null.

type Known = number | null;
type Condition = "VIOLATION" | "FAILED" | "STALE" | "WARNING" | "WAITING" | "NORMAL";
type Level = "alarm" | "caution" | "idle" | "normal";
type Quantity = "vm" | "p" | "q";

interface Listing {
  link: "LOADING" | "FOLLOWING" | "LOST";
  counts: Partial<Record<Condition, number>>;
  matching: number;
  feeders: FeederSummary[];
  selected: FeederSummary | null;
}

interface FeederSummary {
  id: string;
  revision: number;
  buses: number;
  method: string;
  stepSeconds: number;
  condition: Condition;
  ageSeconds: Known;
  headline: Headline | null;
}

interface Headline {
  time: string;
  lowestPu: Known;
  highestPu: Known;
  loadingPercent: Known;
  loadMw: Known;
  lossMw: Known;
  dataAvailable: Known;
  violations: number;
  suspects: number;
  deadBuses: number;
}

interface Diagram {
  nodes: DiagramNode[];
  edges: DiagramEdge[];
}

interface DiagramNode {
  id: string;
  nominalKv: number;
  minPu: Known;
  maxPu: Known;
  source: boolean;
  auxiliary: boolean;
  column: number;
  row: number;
  parent: number;
}

interface DiagramEdge {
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
}

interface BusEstimate {
  id: string;
  vmPu: Known;
  vaDeg: Known;
  pMw: Known;
  qMvar: Known;
  vmSigmaPu: Known;
  basis: "MEASURED" | "INFERRED" | "DEAD";
}

interface BranchEstimate {
  id: string;
  closed: boolean;
  pFromMw: Known;
  loadingPercent: Known;
}

interface Violation {
  kind: "UNDERVOLTAGE" | "OVERVOLTAGE" | "OVERLOAD";
  element: string;
  value: number;
  limit: number;
  probability: number;
}

interface Suspect {
  point: { bus: string | null; branch: string | null; quantity: string };
  value: Known;
  expected: Known;
  cause: string;
}

interface SolverReport {
  status: "CONVERGED" | "PREDICTED" | "NOT_CONVERGED" | "UNOBSERVABLE" | "FAILED";
  warm: boolean;
  oracleCalls: number;
  atoms: number;
}

interface Sample {
  value: Known;
  sigma: Known;
  reading: Known;
  truth: Known;
}

type HistoryStep = Record<Quantity, Sample> & { time: string };

// What model.js makes of a diagram and an estimate.

interface Bus extends DiagramNode {
  state?: BusEstimate;
  /** Null at a dead bus too. */
  voltage: Known;
  violation?: Violation;
  suspect: boolean;
  upstream?: Bus;
}

interface Branch extends DiagramEdge {
  /** The end that is nearer to the source. */
  near: Bus;
  far: Bus;
  state?: BranchEstimate;
  overloaded: boolean;
}

interface Grid {
  buses: Bus[];
  branches: Branch[];
  busById: Map<string, Bus>;
}

type Svg = d3.Selection<SVGSVGElement, unknown, HTMLElement, unknown>;
