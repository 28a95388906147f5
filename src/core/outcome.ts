/**
 * - `assumed-type`: unseen code decides the type.
 * - `approximate`: the result depends on the platform.
 * - `configured`: true for this target and these features; another build may differ.
 * - `structural`: shown by its fields, as a derived `Debug` would; the type's own may print otherwise.
 */
export type Caveat = 'assumed-type' | 'approximate' | 'configured' | 'structural';

export type Outcome = (
  | {
      kind: 'value';
      /** Without paths or lifetimes: `Option<u8>`. */
      type: string;
      /** As `{:?}` prints it. An iterator gives its first items instead: `[1, 2] [3, 4] [5]`. */
      text: string;
    }
  | { kind: 'panic'; message: string }
  | { kind: 'invalid'; message: string }
  | { kind: 'unknown'; message: string }
) & { caveats?: Caveat[] };

export interface Options {
  /** The width of `usize` and `isize`. The default is the target's, and 64 for a text without one. */
  pointerWidth?: 16 | 32 | 64;
  /** The default is 2024. A Cargo manifest wins over it. */
  edition?: 2015 | 2018 | 2021 | 2024;
  /** One of `rustc --print target-list`. The default is that of Cargo's configuration, or else this machine's. */
  target?: string;
  /** In place of the default features. List `default` to keep those. */
  features?: string[];
}

export interface BitTrace {
  readonly type: string;
  /** One entry for each bit, lowest first: `0`, `1`, `word.12` for a copy of that bit, `!word.12` for its inverse, or `?`. */
  readonly bits: string[];
}

export interface Core {
  /** An expression on its own, as in `let v = …;`. */
  evaluate(expression: string, options?: Options): Outcome;
  /** A range of a file, in UTF-16 offsets. The file is taken to be the root of its crate. */
  evaluateAt(source: string, start: number, end: number, options?: Options): Outcome;
  /** Where each bit of an integer expression comes from. Of an assignment, those of the new value. Nothing for any other range. */
  traceAt(source: string, start: number, end: number, options?: Options): BitTrace | undefined;
  /** The ids of the idioms that answer a question, best first. */
  findIdioms(question: string): string[];
  /** A range of a file on disk, read within its Cargo project. The offsets count a byte-order mark. */
  evaluateFile(path: string, start: number, end: number, options?: Options): Promise<Outcome>;
  /**
   * What the calculator makes of typed text, with the names in scope at a place, and in the numeric type that the place
   * expects. `readAs` is the Rust that loose input became. An integer that no Rust type holds has the type `{integer}`.
   */
  calculate(
    typed: string,
    at?: { path: string; offset: number },
    options?: Options,
  ): Promise<Outcome & { readAs?: string }>;
}
