// What goes to entry.cpp and comes back, and what bundle.mjs adds to the scripts.

interface Program {
  text: string;
  language: string;
  /** Empty for the language's own. */
  strategy: string;
  arguments: string;
  integers: boolean;
  internal: boolean;
  textbook: boolean;
}

/** What the browser's storage holds of a Work. `time` is that of the last change. */
interface Draft {
  program: Program;
  name: string;
  origin: string;
  time: number;
}

/** `bytes` are those of a file, in hexadecimal. */
type Task =
  | (Program & { task: "check" | "run" | "show" })
  | (Program & { task: "compare"; left: string; right: string; defined: boolean })
  | { task: "decode"; bytes: string };

/** Offsets count bytes of UTF-8. */
type Annotation = [begin: number, end: number, text: string];

/** Each reply has one of these fields. */
interface Reply {
  diagnostic?: { begin: number; end: number; isError: boolean; text: string };
  failure?: string;
  /** Of "check". A term comes before its parts. */
  types?: Annotation[];
  hints?: Annotation[];
  /** Of "run" or "compare", "show" and "decode". */
  output?: string;
  page?: PageData;
  text?: string;
}

interface Bundle {
  /** Compressed with gzip, in base 64. */
  wasm: string;
  worker: string;
  notices: string;
  /** The text of each, by its path. */
  examples: Record<string, string>;
}
declare const cm: typeof import("./codemirror.mjs");
/** Emscripten's, in the worker. */
declare function startCompiler(options: object): Promise<{
  stringToNewUTF8(text: string): number;
  _pcfc_answer(request: number): void;
}>;
