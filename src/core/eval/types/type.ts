import { floatFormat } from '../../numbers/float';
import { isIntName } from '../../numbers/integer';
import { LimitError, LIMITS } from '../../numbers/limits';
import type { BuildRead } from '../../query';
import { type Fact, isListed, type KnownItem } from './known-items';
import type { Doubt } from './problem';

/**
 * A known type. Besides Rust's own names, `name` is `&`, `&mut`, `*const`, `*mut`, `!`, `tuple`, `slice`,
 * `array` (item, length), `fn` (parameters, then result) or `#3` (a length).
 */
export interface Con {
  readonly kind: 'con';
  readonly name: string;
  readonly args: readonly Type[];
  /** The declaration of a user's struct or enum, whose `name` starts with `user:`. Here it is little but an identity. */
  readonly decl?: { readonly stdPath: string | undefined };
  /** Set on a type that is known only by its bounds: a parameter, `impl Trait`, `dyn Trait` or `T::Item`. An identity too. */
  readonly abstract?: object;
  /** In another build, the code that wrote this type may mean another, or give it other fields. */
  readonly isConfigured?: BuildRead;
  /** Of a `fn`: it is written as a type, so it is a pointer, and neither a closure nor one function's own type. */
  readonly isFnPointer?: boolean;
  /** The `i32` or `f64` of a number that nothing else gave a type. */
  readonly isFallback?: boolean;
}

export interface Var {
  readonly kind: 'var';
  sort: 'any' | 'int' | 'float';
  bound?: Type;
  /** Unseen code may decide this type, so Rust's `i32` and `f64` defaults cannot be relied on. */
  doubt?: Doubt;
  /** What a platform-dependent alias such as `c_long` usually is. */
  guess?: Con;

  /** Called once, when more becomes known. */
  watchers?: (() => unknown)[];
}

export type Type = Con | Var;

export function con(name: string, ...args: Type[]): Con {
  return { kind: 'con', name, args };
}

export function fresh(sort: Var['sort'] = 'any', doubt?: Doubt): Var {
  return { kind: 'var', sort, doubt, bound: undefined, guess: undefined, watchers: undefined };
}

export const UNIT = con('tuple');
export const NEVER = con('!');
export const BOOL = con('bool');
export const USIZE = con('usize');

export function lengthType(length: number | bigint): Con {
  return con(`#${length}`);
}

export function lengthOf(type: Type): number | undefined {
  const name = nameOf(type);
  return name.startsWith('#') ? Number(name.slice(1)) : undefined;
}

export function reference(target: Type, mutable = false): Con {
  return con(mutable ? '&mut' : '&', target);
}

export function prune(type: Type): Type {
  let root = type;
  while (root.kind === 'var' && root.bound) root = root.bound;
  // Shortening the whole chain keeps a long array literal linear.
  for (let link = type; link.kind === 'var' && link.bound;) {
    const next: Type = link.bound;
    link.bound = root;
    link = next;
  }
  return root;
}

/** The constructor's name, or `''` for a variable. */
export function nameOf(type: Type): string {
  const known = prune(type);
  return known.kind === 'con' ? known.name : '';
}

export function argsOf(type: Type): readonly Type[] {
  const known = prune(type);
  return known.kind === 'con' ? known.args : [];
}

export function argOf(type: Type, index = 0): Type {
  return prune(argsOf(type).at(index) ?? fresh());
}

/** Whether a fact of `known-items.ts` holds of a type, or of the item with some path or short name. */
export function isA(item: Type | string | undefined, fact: Fact): boolean {
  if (typeof item !== 'object') return item !== undefined && isListed(item, fact);
  const known = prune(item);
  return known.kind === 'con' && isListed(known.decl?.stdPath ?? known.name, fact);
}

export function isOneOf(type: Type, ...names: KnownItem[]): boolean {
  return names.includes(nameOf(type) as KnownItem);
}

export function isReference(type: Type): boolean {
  return nameOf(type).startsWith('&');
}

export function isPointer(type: Type): boolean {
  return nameOf(type).startsWith('*');
}

export function isAbstract(type: Type): boolean {
  const known = prune(type);
  return known.kind === 'con' && known.abstract !== undefined;
}

/** Impls and bounds tell its traits, and not the rules for Rust's own types. */
export function isDeclared(type: Type): boolean {
  const known = prune(type);
  return known.kind === 'con' && (known.decl ?? known.abstract) !== undefined;
}

export function hasVariables(...types: readonly Type[]): boolean {
  return types.some((type) => partsOf(type).some((part) => part.kind === 'var'));
}

export function peelReferences(type: Type): Type {
  return isReference(type) ? peelReferences(argOf(type)) : prune(type);
}

export function isSequence(type: Type): boolean {
  const name = nameOf(type);
  return name === 'array' || name === 'slice' || name === 'Vec';
}

export function isInteger(type: Type): boolean {
  const known = prune(type);
  return known.kind === 'var' ? known.sort === 'int' : isIntName(known.name);
}

export function isFloat(type: Type): boolean {
  const known = prune(type);
  return known.kind === 'var' ? known.sort === 'float' : floatFormat(known.name) !== undefined;
}

export function isFallback(type: Type): boolean {
  const known = prune(type);
  return known.kind === 'con' && known.isFallback === true;
}

export function isNumeric(type: Type): boolean {
  return isInteger(type) || isFloat(type);
}

/** Nothing at all is known yet, not even that it is a number. */
export function isOpen(type: Type): boolean {
  const known = prune(type);
  return known.kind === 'var' && known.sort === 'any';
}

/** The doubt of a type that only unseen code could tell anything about. */
export function unseen(type: Type): Doubt | undefined {
  const known = prune(type);
  return known.kind === 'var' && known.sort === 'any' ? known.doubt : undefined;
}

/** A type and all its parts. Shared parts can make this exponential, and all that recurses over a type relies on its depth. */
export function partsOf(type: Type): Type[] {
  const found = [prune(type)];
  for (let depth = 0, start = 0; start < found.length; depth++) {
    if (depth > LIMITS.typeDepth.value) throw new LimitError('typeDepth');
    for (const end = found.length; start < end; start++) {
      const part = found[start] as Type;
      if (part.kind === 'con') for (const arg of part.args) found.push(prune(arg));
      if (found.length > LIMITS.typeSize.value) throw new LimitError('typeSize');
    }
  }
  return found;
}

export function doubtIn(...types: readonly Type[]): Doubt | undefined {
  for (const type of types) for (const part of partsOf(type)) if (part.kind === 'var' && part.doubt) return part.doubt;
  return undefined;
}

function notify(variable: Var): void {
  for (const watcher of variable.watchers?.splice(0) ?? []) watcher();
}

export function castDoubt(type: Type, doubt: Doubt): void {
  for (const part of partsOf(type)) {
    if (part.kind !== 'var' || part.doubt) continue;
    part.doubt = doubt;
    notify(part);
  }
}

function bind(variable: Var, type: Type): boolean {
  if (type.kind === 'var') {
    if (variable.sort !== 'any' && type.sort !== 'any' && variable.sort !== type.sort) return false;
    if (type.sort === 'any' && variable.sort !== 'any') {
      type.sort = variable.sort;
      notify(type);
    }
    type.guess ??= variable.guess;
  } else if (
    variable.sort === 'any' ? partsOf(type).includes(variable) : !(variable.sort === 'int' ? isInteger : isFloat)(type)
  ) {
    return false;
  }
  if (variable.doubt) castDoubt(type, variable.doubt);
  variable.bound = type;
  notify(variable);
  return true;
}

export function unify(first: Type, second: Type): boolean {
  const pairs: [Type, Type][] = [[first, second]];
  for (const pair of pairs) {
    const [a, b] = [prune(pair[0]), prune(pair[1])];
    if (a === b) continue;
    if (a.kind === 'var' || b.kind === 'var') {
      // Of two variables the more watched one stays, so that joining many to one does not wake them all each time.
      const bindsFirst =
        a.kind === 'var' && !(b.kind === 'var' && (a.watchers?.length ?? 0) > (b.watchers?.length ?? 0));
      if (!(bindsFirst ? bind(a, b) : bind(b as Var, a))) return false;
      continue;
    }
    if (a.name !== b.name || a.decl !== b.decl || a.abstract !== b.abstract || a.args.length !== b.args.length)
      return false;
    a.args.forEach((arg, index) => pairs.push([arg, b.args[index] as Type]));
    if (pairs.length > LIMITS.typeSize.value) throw new LimitError('typeSize');
  }
  return true;
}

export function configuredIf(isConfigured: BuildRead, type: Type): Type {
  return isConfigured && type.kind === 'con' ? { ...type, isConfigured } : type;
}
