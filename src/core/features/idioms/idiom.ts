/** One way to write an idiom, in VS Code's snippet syntax. */
export interface IdiomForm {
  /** The `88` of the Rust 1.88 that it needs. */
  readonly minor: number;
  /** The versions of the idiom's library that it is for. */
  readonly versions?: string;
  /** Types and functions that the body uses. They are left out where the file has them already. */
  readonly helper: string;
  readonly body: string;
  /**
   * How it is used on the selection, each to be tried if the one before does not build. Of an item these are calls, in
   * which `NAME` is the body's first item.
   */
  readonly uses: readonly string[];
}

export interface Idiom {
  readonly id: string;
  readonly group: string;
  readonly title: string;
  /** What people type when they look for it. */
  readonly finds: string;
  readonly fails: string;
  readonly kind: 'item' | 'expression' | 'statement';
  /** What it can be applied to, in the notation of `receiver.ts`. */
  readonly receiver?: string;
  /** The tab stop for the length of its arrays, and how that follows from an array that it is given. */
  readonly length?: { readonly stop: number; readonly from?: 'same' | 'bytes' | 'words' };
  /** The tab stop for a second value, which a local may fill, in the notation of `receiver`. */
  readonly operand?: { readonly stop: number; readonly pattern: string };
  /** The field of its pair that is wanted where the other is not. */
  readonly field?: string;
  /** The package that it needs, with one of some features. */
  readonly library?: { readonly name: string; readonly features?: readonly string[] };
  /** The best form first. */
  readonly forms: readonly [IdiomForm, ...IdiomForm[]];
}

/** Every idiom has a form for this version, the first with edition 2021 and `rust-version`, or for an older one. */
export const OLDEST_MINOR = 56;

export function wholeSnippet({ helper, body }: IdiomForm): string {
  return helper ? `${helper}\n\n${body}` : body;
}
