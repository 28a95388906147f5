// Number types, and the unsuffixed literals that are left to take one of them.
import type { Random } from '../../random';
import { type Code, type Part, type Place, primitive } from './templates';

const WHOLE = ['u8', 'u8', 'u16', 'u32', 'u64', 'u128', 'usize', 'i8', 'i16', 'i32', 'i64'];

export const isFloat = (name: string) => name.startsWith('f');
export const wholeName = (random: Random) => random.pick(WHOLE) as string;

/** An expression that fits any type of the same class as `name`, mostly with a value that tells which it got. */
export function untyped(random: Random, name: string): string {
  const small = 1 + random.below(99);
  if (isFloat(name)) return random.pick([`${small}.5`, '0.1', '16777217.0', '(1.0 / 3.0)', '(0.1 + 0.2)']);
  return random.pick([`${small}`, `${small}`, '(!0)', '(!0 >> 1)', `(1 << ${random.pick([3, 7, 7, 15])})`, '(!5 / 3)']);
}

/** The types that get an impl, and the one that a literal comes to mean. */
export interface Candidates {
  meant: string;
  all: string[];
}

/** Either one type of the literal's class, or several with the fallback among them. */
export function candidates(random: Random): Candidates {
  const [whole, float] = [wholeName(random), random.pick(['f32', 'f32', 'f64']) as string];
  const [meant, ...others]: [string, ...string[]] = random.pick([
    [whole],
    [whole],
    [whole, float],
    ['i32', whole],
    ['i32', whole, float],
    [float, whole],
    ['f64', 'f32'],
  ]);
  const all = [...new Set([meant, ...others])];
  return { meant, all: random.chance(0.5) ? all : all.reverse() };
}

/** Adds items to `home`, and returns an expression that takes `x` and so has a say in its type. */
export type Consumer = (home: Place, x: Part, types: Candidates) => Code;

/** Calls `write` for each candidate, with a number and an output type that tell its impl from the others. */
export function forEachType(home: Place, { all }: Candidates, write: (type: Code, tag: number, out: Code) => void) {
  for (const name of all) write(primitive(name), home.random.below(100), primitive(wholeName(home.random)));
}
