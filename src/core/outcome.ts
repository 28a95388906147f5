/** `assumed-type`: unseen code decides the type. `approximate`: the result depends on the platform. */
export type Caveat = 'assumed-type' | 'approximate';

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
  /** The width of `usize` and `isize`. The default is 64. */
  pointerWidth?: 16 | 32 | 64;
  /** The default is 2024. */
  edition?: 2015 | 2018 | 2021 | 2024;
}

export interface Core {
  /** An expression on its own, as in `let v = …;`. */
  evaluate(expression: string, options?: Options): Outcome;
  /** A range of a file, in UTF-16 offsets. The file is taken to be the root of its crate. */
  evaluateAt(source: string, start: number, end: number, options?: Options): Outcome;
}
