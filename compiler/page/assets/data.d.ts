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

interface PageData {
  language: "pcf" | "lrec" | "rec";
  strings: string[];
  stages: Record<string, StageData>;
  expansions: Record<string, string>;
  optimiser: {
    passes: { name: string; lines: TextNumber[] }[];
    remarks: [begin: number, end: number, message: string][];
    isCut: boolean;
  };
  machine: {
    arguments: string;
    strategy: string;
    sourceStrategy: string;
    /** Why there is no run. */
    note?: string;
    configurations?: ConfigurationData[];
    output?: string;
    isCut?: boolean;
  };
}
