// The data that the C# side writes of a workload. Times are in microseconds from the workload's start.

export interface PackedGantt {
  /** The stretch whose events are known. */
  from: number;
  to: number;
  tasks: {
    name: string;
    priority: number;
    deadline?: number;
    /** Start, length, the number of a TaskEventKind, and the lock or the device that is waited for. */
    spans: number[][];
    /** Number, arrival and, if it finished within the stretch, response time. */
    activations: number[][];
  }[];
  /** A hold is its start, its length and the index of its task. */
  locks: { name: string; holds: number[][] }[];
}

export interface TaskFigures {
  name: string;
  priority: number;
  count: number;
  mean: number;
  p99: number;
  worst: number;
  misses: number;
  deadline?: number;
  theoryMean?: number;
  theoryWorst?: number;
  worstArrival?: number;
  /** The responses that met the deadline and those that missed it, counted in equal bins from 0. */
  binWidth: number;
  inTime: number[];
  late: number[];
}

export interface Workload {
  policy: string;
  lockRule: string;
  load: number;
  usesTape: boolean;
  theory: string[];
  tasks: TaskFigures[];
  /** On the machine's clock. Both are missing if the workload never started. */
  start?: number;
  gantt?: PackedGantt;
}

export interface SweptWorkload {
  tasks: string[];
  /** The key whose values are numbers, if there is one. Times are in milliseconds. */
  axis?: { key: number; values: string[]; positions: number[]; isTime: boolean };
  /** Without such a key, a chart for each of the first combinations. The message says why its run failed. */
  charts: { values: string[]; message: string; gantt: PackedGantt }[];
}

export type State = "running" | "ready" | "blocked" | "inOut" | "held";

export interface Stretch {
  start: number;
  end: number;
}

export interface GanttBar extends Stretch {
  state: State;
  /** Written in the bar, where there is room. */
  label: string;
  /** Said of it in a tooltip. */
  story: string;
  /** It ends an activation or a hold, so a gap parts it from the next. */
  isLast?: boolean;
}

export interface Activation {
  number: number;
  arrival: number;
  deadline: number | null;
  finish: number | null;
  missed: boolean;
}

/** A task's row or a lock's. Everything in it is in order of time. */
export interface GanttRow {
  name: string;
  note: string;
  bars: GanttBar[];
  /** The locks that the task holds. They can overlap. */
  holds: (Stretch & { lock: string })[];
  activations: Activation[];
}
