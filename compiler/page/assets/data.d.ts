// What page.cpp writes into the page. Offsets count bytes of UTF-8, and a `TextNumber` is an index
// into `strings`, where 0 is the empty string.
type TextNumber = number;

/** `binder` is where the source binds the name that the piece is about, or else -1. */
type MarkData = [
  begin: number,
  end: number,
  originBegin: number,
  originEnd: number,
  type: TextNumber,
  form: TextNumber,
  binder: number,
];

/** A stage that is left out has only a note. */
type StageData = { text: string; marks: MarkData[] } | { note: string };

/** `rule` led here, and is empty where the machine starts. `printed` bytes are written by now. */
type ConfigurationData = [
  rule: TextNumber,
  term: TextNumber,
  redexBegin: number,
  redexEnd: number,
  topFrames: TextNumber[],
  depth: number,
  printed: number,
];

/**
 * What a step is about. Results count from 0, and `soFar` has a □ for the part that is running.
 * `begin` and `end` give the last term of the source that the machine has been in, and `encoding`
 * is what it is in now, if not that term. `event` is "call", "copy", "output" or empty.
 */
type TransitionData = [
  result: number,
  soFar: TextNumber,
  begin: number,
  end: number,
  encoding: TextNumber,
  event: TextNumber,
];

/** These two are what docs/explain.md says of `--format=json`. */
interface TreeData {
  rule?: string | null;
  term?: string;
  value?: string | null;
  output?: string;
  premises?: TreeData[];
  type?: string;
  forall?: string[];
  context?: [name: string, type: string][];
  context_forall?: Record<string, string[]>;
  function?: string;
  arguments?: string[];
  calls?: TreeData[];
}

interface ExplanationData extends TreeData {
  name?: string;
  note?: string;
  steps?: { term: string; rule: string | null; redex: number[] | null; output?: string }[];
}

interface PageData {
  language: "pcf" | "lrec" | "rec";
  backend: "direct" | "stack";
  rules: "paper" | "textbook";
  /** L_rec then holds each number in an encoding. */
  hasIntegers: boolean;
  strings: string[];
  stages: Record<string, StageData>;
  expansions: Record<string, string>;
  optimiser: {
    passes: { name: string; purpose: string; lines: TextNumber[] }[];
    remarks: [begin: number, end: number, message: string][];
    isCut: boolean;
  };
  machine: {
    arguments: string;
    strategy: string;
    sourceStrategy: string;
    /** Why there is no run. */
    note?: string;
    /** The type of the last result, if it is left out for lack of arguments. */
    lacks?: string;
    configurations: ConfigurationData[];
    transitions: TransitionData[];
    /** How many there are, and the values of those that have ended. */
    results: number;
    values: string[];
    output: string;
    isCut?: boolean;
  };
  /** For each kind, an ExplanationData on each line. */
  explanations: Record<string, { lines: string } | { note: string }>;
}
