/** A name, or a position among the arguments. */
export type Argument = string | number;

/** What a placeholder asks for. `Count` is how a width or precision is given. */
export interface Format<Count = number> {
  /** Empty for `Display`, else as it is written: `?`, `x?`, `b`, `E`. */
  readonly trait: string;
  readonly fill?: string;
  readonly align?: string;
  readonly hasPlus?: boolean;
  readonly isAlternate?: boolean;
  readonly padsWithZeros?: boolean;
  readonly width?: Count;
  readonly precision?: Count;
}

/** A `{…}` of a format string. */
export interface Placeholder {
  readonly argument: Argument;
  /** What follows the colon. */
  readonly spec: string;
  /** Absent if it cannot be read. */
  readonly format?: Format<number | { readonly argument: Argument }>;
}

const NAME = String.raw`\d+|[\p{XID_Start}_]\p{XID_Continue}*`;
const COUNT = String.raw`(?:${NAME})\$|\d+`;
const ARGUMENT = new RegExp(String.raw`^(${NAME})? *$`, 'u');
const SPEC = new RegExp(
  String.raw`^(?:(.)?([<^>]))?([+-])?(#)?(0(?!\$))?(${COUNT})?(?:\.(${COUNT}|\*))?([xX]?\?|[boxXeEp]|) *$`,
  'su',
);

function argumentNamed(text: string): Argument {
  return /^\d+$/.test(text) ? Number(text) : text;
}

/** The text and placeholders of a format string's value. */
export function readFormat(text: string): (string | Placeholder)[] {
  let next = 0;
  const count = (written: string | undefined): number | { argument: Argument } | undefined => {
    if (written === '*') return { argument: next++ };
    if (written?.endsWith('$')) return { argument: argumentNamed(written.slice(0, -1)) };
    return written === undefined ? undefined : Number(written);
  };
  return [...text.matchAll(/\{\{|\}\}|\{([^:}]*)(?::((?:.[<^>])?[^}]*))?\}|[^{}]+|./gsu)].map(
    ([whole, name, spec = '']) => {
      if (whole === '{' || whole === '}') return { argument: '', spec: whole };
      if (name === undefined) return whole === '{{' || whole === '}}' ? whole.charAt(0) : whole;
      const [read, fill, align, sign, hash, zero, width, precision, trait = ''] = SPEC.exec(spec) ?? [];
      const flags = { hasPlus: sign === '+', isAlternate: !!hash, padsWithZeros: !!zero };
      // `.*` takes its argument before the value does.
      const format = { trait, fill, align, ...flags, width: count(width), precision: count(precision) };
      return {
        argument: name.trim() === '' ? next++ : argumentNamed(name.trim()),
        spec: spec.trim(),
        format: read !== undefined && ARGUMENT.test(name) ? format : undefined,
      };
    },
  );
}
