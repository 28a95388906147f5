/** A `{…}` of a format string. */
export interface Placeholder {
  /** A name, or a position among the arguments. */
  readonly argument: string | number;
  /** What follows the colon. */
  readonly spec: string;
  /** The arguments that give its width and precision. */
  readonly counts: readonly (string | number)[];
}

function argumentNamed(text: string): string | number {
  return /^\d+$/.test(text) ? Number(text) : text;
}

/** The text and placeholders of a format string's value. */
export function readFormat(format: string): (string | Placeholder)[] {
  let next = 0;
  return [...format.matchAll(/\{\{|\}\}|\{([^:}]*)(?::((?:.[<^>])?[^}]*))?\}|[^{}]+|./gsu)].map(
    ([whole, argument, spec = '']) => {
      if (argument === undefined) return whole === '{{' || whole === '}}' ? whole.charAt(0) : whole;
      const options = spec.replace(/^.?[<^>]/su, '');
      const counts = [...options.matchAll(/(\d+|[^\s\d#+.$-][^\s.$]*)\$|\.\*/gu)].map(([, name]) =>
        name === undefined ? next++ : argumentNamed(name),
      );
      return { argument: argument.trim() === '' ? next++ : argumentNamed(argument.trim()), spec: spec.trim(), counts };
    },
  );
}
