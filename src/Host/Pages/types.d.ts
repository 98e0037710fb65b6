// The data that the C# side writes for the pages. Times are in microseconds of simulated time.

import type { SweptWorkload, Workload } from "./task-types.d.ts";

export interface Account {
  name: string;
  kind: "principal" | "symbiont" | "task" | "supervisor" | "hardware" | "idle";
  time: number;
  /** The part of a supervisor's time that went on telling programs that they must wait. */
  polled: number;
}

export interface Device {
  name: string;
  count: number;
  errors: number;
  perMinute: number;
  /** 0 for a device with no rated speed. */
  rated: number;
  busyShare: number;
  missed: number;
  /** When its first card or line began, and its last ended. */
  firstStart: number;
  lastEnd: number;
}

/** Each series has what was added between one time and the next, or is empty if nothing ever was. */
export interface Overview {
  times: number[];
  accounts: number[][];
  busy: number[][];
  counts: number[][];
  /** Tape write, then tape read: the length of the queue, summed over time. */
  queues: number[][];
}

/** Columns of equal length. A name is an index into `names`, and -1 stands for none. */
export interface PackedDetail {
  from: number;
  to: number;
  names: string[];
  slices: { length: number[]; account: number[]; name: number[]; polled: number[] };
  exchanges: {
    /** From the end of the one before. The other times are from this one's end. */
    step: number[];
    asked: (number | null)[];
    start: (number | null)[];
    serviced: (number | null)[];
    reentered: (number | null)[];
    channel: number[];
    device: number[];
    name: number[];
    account: number[];
    woke: number[];
    /** The class; negative for a demand, and 0 where there is none. */
    priority: number[];
    passedOver: number[];
    trouble: number[];
  };
}

export interface Waits {
  channel: "read" | "write";
  class: number;
  programs: string[];
  count: number;
  medianUs: number;
  p99Us: number;
  worstUs: number;
  unservedUs: number;
}

export interface LogLine {
  time: number;
  kind: "machine" | "operator" | "milestone";
  text: string;
}

export interface Report {
  scenario: string;
  outcome: string;
  message: string | null;
  digest: string;
  policy: string;
  seed: number;
  end: number;
  instructions: number;
  accounts: Account[];
  devices: Device[];
  overview: Overview;
  detail: PackedDetail;
  /** Whether the detail is of a window that the user chose, rather than of the first events. */
  windowed?: boolean;
  waits: Waits[];
  queues: { channel: "read" | "write"; served: number; meanLength: number; longest: number }[];
  delays: { what: string; channel: number; from: number; to: number }[];
  /** An occupant is its account, its first address and its size. */
  core: { size: number; executive: number; maps: { time: number; occupants: number[][] }[] };
  log: LogLine[];
  workload?: Workload;
}

/** A function, from its request to the re-entry that it caused. */
export interface Exchange {
  index: number;
  channel: number;
  device: number;
  name: string;
  account: number;
  woke: number;
  priority: number;
  passedOver: number;
  trouble: string;
  asked: number | null;
  start: number | null;
  end: number;
  serviced: number | null;
  reentered: number | null;
}

/** Something to draw in a lane. */
export interface Bar {
  start: number;
  end: number;
  colour: string;
  label: string;
  /** From 0 to 1: how much of a slice went on polling, or how long a queue is. */
  level: number;
  exchange?: Exchange;
}

export interface Lane {
  name: string;
  group: string;
  colour: string;
  /** A queue is drawn as a height, not as bars. */
  isQueue: boolean;
  /** The arrival clock is always set, so only the instants of its interrupts are drawn. */
  isClock?: boolean;
  /** The running total of busy time at each time of the overview. */
  totals: number[];
  /** The running totals of busy time before each bar, and of the part of it that went on polling. */
  barTotals: number[];
  pollTotals: number[];
  bars: Bar[];
}

export interface SweepData {
  scenario: string;
  keys: string[];
  measures: string[];
  /** An estimate is a mean and half the width of its interval, or empty. */
  combinations: { values: string[]; runs: number; failed: number; estimates: number[][] }[];
  workload?: SweptWorkload;
}
