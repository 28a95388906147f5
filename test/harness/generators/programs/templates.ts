// Rust text whose names are looked up only once it is known where the text stands.
import type { Random } from '../../random';
import { define, implement } from './compose';
import { FUNCTIONS, TRAITS, TYPES } from './names';
import { pathTo } from './paths';

/** What templates need of a `Scope`. */
export interface Place {
  kind: string;
  random: Random;
  module: Place;
  program: { root: Place; modules: Place[]; fresh(stem: string): string };
  /** What `X` is called here. */
  parameter?: string;
  child(kind: string): Place;
  claim(names: string[]): string;
  std(path: string): string;
  add(text: string): void;
  braced(...last: string[]): string;
}

export type Code = (scope: Place) => string;
export type Part = Code | string | number;

/** In the text, `X` is a type parameter, and `@option::Option` a name of the prelude that may be shadowed. */
export function rust(texts: TemplateStringsArray, ...parts: Part[]): Code {
  return (scope) => {
    const resolve = (text: string) =>
      text.replace(/\bX\b|@([\w:]*\w)/g, (_, path?: string) => (path ? scope.std(path) : (scope.parameter ?? 'X')));
    const written = parts.map((part) => (typeof part === 'function' ? part(scope) : part));
    return texts.map((text, index) => resolve(text) + (written[index] ?? '')).join('');
  };
}

export const primitive =
  (name: string): Code =>
  (scope) =>
    scope.std(`primitive::${name}`);

/** The inside of an item. Its parameter shadows only names that a path can still reach. */
function inside(home: Place): Place {
  const inner = home.child('item');
  inner.parameter = inner.claim(['X', home.random.pick(home.kind === 'module' ? ['T', 'S', 'i32'] : ['X', 'u8'])]);
  return inner;
}

/** Adds an item with `§` for its name, and returns the path to it. */
const declaring =
  (names: string[], stem: string) =>
  (home: Place, code: Code, attribute = ''): Code => {
    const entity = { kind: 'template' };
    const choice = [...names, home.program.fresh(stem)];
    define(home, choice, entity, (name: string) => [code(inside(home)).replace('§', name), attribute]);
    return (scope) => pathTo(scope, entity);
  };

export const addType = declaring(TYPES, 'Type');
export const addTrait = declaring(TRAITS, 'Trait');
export const addFunction = declaring(FUNCTIONS, 'function');

export function addImpl(home: Place, code: Code): void {
  implement(home, (scope: Place) => code(inside(scope)));
}

/** A function whose parameter has the bound in one of the ways to state it. */
export function addBounded(home: Place, bound: Part, result: Part, body: Part): Code {
  return addFunction(
    home,
    home.random.pick([
      rust`fn §<X: ${bound}>(x: X) -> ${result} { ${body} }`,
      rust`fn §<X>(x: X) -> ${result} where X: ${bound} { ${body} }`,
    ]),
  );
}
