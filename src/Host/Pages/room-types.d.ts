// What the server tells the machine room's page. Times are in microseconds of simulated time.
import type { Account } from "./types.d.ts";

export interface TypedLine {
  time: number;
  text: string;
  byOperator: boolean;
}

export interface Drive {
  mounted: boolean;
  ring: boolean;
  label: string;
  /** From the load point, on a reel of `length` feet. */
  feet: number;
  length: number;
  /** Read and written by this drive so far. */
  blocks: number;
  rewinding: boolean;
  stopped: boolean;
  /** What BOSS has asked for, and the line that sees to it if there is one. */
  request: { text: string; line: string | null } | null;
}

export interface Peripheral {
  count: number;
  busy: boolean;
  stopped: boolean;
}

/** One instant, whole. */
export interface Frame {
  version: number;
  run: string;
  scenario: string;
  now: number;
  earliest: number;
  latest: number;
  past: boolean;
  running: boolean;
  /** Null for as fast as possible. */
  speed: number | null;
  /** Set while only the clock moves, at so many times real time. */
  restingSpeed: number | null;
  situation: string;
  stop: string | null;
  hint: { text: string; lines: string[] };
  /** The last of `noticesSaid`. */
  notices: { text: string; isError: boolean }[];
  noticesSaid: number;
  typed: TypedLine[];
  partial: TypedLine;
  lamps: { halted: boolean; keyboard: boolean; prevented: boolean };
  milestones: { time: number; name: string }[];
  breakpoints: { number: number; text: string }[];
  programs: string[];
  accounts: Account[];
  drives: Drive[];
  reader: Peripheral;
  punch: Peripheral;
  printer: Peripheral;
  /** The last that was punched. A column's highest bit is its top row. */
  card: { text: string; columns: number[] } | null;
  /** The last lines. */
  printed: string[];
  hopper: number;
  core: { size: number; executive: number; counter: number; programs: { name: string; first: number; size: number; account: number }[] };
  /** Tape read, then tape write. */
  queues: { place: string; account: number; unit: number; waited: number }[][];
  faults: string[];
  largestUpload: number;
}

export interface Debugging {
  counter: string;
  /** Each register in octal, in decimal and as text. */
  arithmetic: string[][];
  index: string[];
  indicators: string;
  /** Whoever has the processor, those that it has interrupted, and then the rest. The places are the next instruction and the calls that led to it. */
  backtrace: { name: string; standing: string; places: { address: string; text: string }[] }[];
  /** A breakpoint's number, or 0. */
  rows: { breakpoint: number; row: { address: string; word: string; text: string; place: string; code: string; comment: string; isNext: boolean } }[];
}

/** The accesses to a word that are nearest to an instant, in order. */
export interface History {
  label: string;
  entries: { time: number; writes: boolean; old: string; new: string; by: string; source: string; instruction: string }[];
  /** How many of them are before the instant. */
  earlier: number;
  mayHaveMore: boolean;
}

export interface TimedLine {
  text: string;
  time: number | null;
}

export interface Choices {
  farewell: string | null;
  examples: { name: string; about: string }[];
  runs: { id: string; name: string; created: number; parent: string; byHand: boolean; reached: number; outcome: string }[];
}
