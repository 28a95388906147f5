import { type Assumptions, both, either, type Truth, truthOf } from '../../project/cfg';
import { wordsIn } from '../../syntax/lexer';
import { derivesOf } from '../names/attributes';
import { inventoriesFor, type Inventory } from '../names/inventory';
import { Decl, declOf, type Scope } from '../names/scope';
import { requiredMember, stdName } from '../names/std-paths';
import { isSameTrait, type Trait, traitName, traitOf } from '../names/traits';
import { mayImplement, mentions } from '../names/unread';
import { argOf, fresh, isFloat, isInteger, isNumeric, nameOf, peelReferences, prune, type Type } from '../types/type';
import { lowerType } from './lower-type';

function fitsPattern(pattern: Type, given: Type, parameters: Map<Type, Type | undefined>): Truth {
  const [own, type] = [prune(pattern), prune(given)];
  if (parameters.has(own)) {
    const earlier = parameters.get(own);
    parameters.set(own, earlier ?? type);
    // A parameter is `Sized` unless it says otherwise.
    return earlier ? fitsPattern(earlier, type, new Map()) : !['slice', 'str'].includes(nameOf(type)) || 'maybe';
  }
  if (own === type) return true;
  if (own.kind === 'var')
    return (
      !(own.doubt?.code === 'foreign' && declOf(peelReferences(type))) &&
      (own.sort === 'any' || isNumeric(type)) &&
      'maybe'
    );
  if (type.kind === 'var') return (type.sort === 'any' || (type.sort === 'int' ? isInteger : isFloat)(own)) && 'maybe';
  if (own.name !== type.name || own.decl !== type.decl || own.args.length !== type.args.length) return false;
  return both(...own.args.map((arg, index) => fitsPattern(arg, argOf(type, index), parameters)));
}

/** Whether an impl is for a type. Nothing is inferred from it. */
export function isImplFor(impl: Decl, type: Type): Truth {
  const { item } = impl;
  if (item.kind !== 'implItem' || !item.type) return 'maybe';
  const generics = new Map(item.generics.map(({ name }): [string, Type] => [name, fresh()]));
  const parameters = new Map(
    [...generics.values()].map((parameter): [Type, Type | undefined] => [parameter, undefined]),
  );
  return both(
    fitsPattern(lowerType(item.type, impl.inner, { generics }), type, parameters),
    !item.hasBounds || 'maybe',
  );
}

/** What is known about a type from one place. */
export class Impls {
  private readonly inventories: readonly Inventory[];
  private readonly assumptions: Assumptions;

  constructor(
    readonly scope: Scope,
    readonly type: Type,
  ) {
    this.inventories = inventoriesFor(scope, declOf(peelReferences(type))?.scope);
    this.assumptions = scope.assumptions;
  }

  /** Other files may hold more. */
  get isPartial(): boolean {
    return this.inventories.some((inventory) => inventory.isPartial);
  }

  private gathered(pick: (inventory: Inventory) => readonly Decl[] | undefined): readonly Decl[] {
    const [only, second] = this.inventories;
    if (only && !second) return pick(only) ?? [];
    // The items of a script are found both in it and in its file. Its own come first.
    const all = this.inventories.flatMap((inventory) => pick(inventory) ?? []);
    return all.filter(
      (decl, index) =>
        all.findIndex((other) => other.scope.file === decl.scope.file && other.entry.start === decl.entry.start) ===
        index,
    );
  }

  /** The impls or traits that have, or may have, a member of this name. */
  withMember(kind: 'impl' | 'trait', name: string): Decl[] {
    const containers = this.gathered(({ byMember, incomplete }) => [
      ...new Set([...(byMember.get(name) ?? []), ...incomplete]),
    ]);
    return containers.filter((decl) => decl.entry.kind === kind);
  }

  /** Whether any impl, trait or unread code in sight could give some type a member of this name. */
  mayDeclare(name: string): boolean {
    return (
      this.inventories.some(({ byMember, incomplete }) => byMember.has(name) || incomplete.length > 0) ||
      this.unread.length > 0
    );
  }

  /** Macro calls and broken code that may hold impls and traits. */
  get unread(): readonly Decl[] {
    return this.gathered(({ unread }) => unread).filter((decl) => decl.exists(this.assumptions) && mayImplement(decl));
  }

  applies(impl: Decl): Truth {
    const exists = impl.exists(this.assumptions);
    return exists && both(exists, isImplFor(impl, this.type));
  }

  /** The impls of a trait that are, or may be, for the type. `required` is a member that each must have. */
  ofTrait(trait: Trait, required?: string): { impl: Decl; truth: Truth }[] {
    const impls = required ? this.withMember('impl', required) : this.gathered((inventory) => inventory.impls);
    return impls.flatMap((impl) => {
      const isSame = isSameTrait(traitOf(impl), trait);
      const truth = isSame && both(isSame, this.applies(impl));
      return truth ? { impl, truth } : [];
    });
  }

  /** Whether code that was not read may implement a trait for the type. */
  mayBeHidden(trait: Trait): boolean {
    const decl = declOf(peelReferences(this.type));
    const name = traitName(trait);
    const isDerivable =
      decl &&
      derivesOf(decl).some(({ std }) => !std) &&
      [...wordsIn(decl.scope.file.text, { start: decl.entry.start, end: decl.entry.head })].some((word) =>
        word.endsWith(name),
      );
    return (
      isDerivable === true ||
      this.unread.some(
        (code) => (decl && mentions(code, decl.entry.name)) || (trait instanceof Decl && mentions(code, name)),
      )
    );
  }

  /** Whether the type has an impl of a std trait other than std's own derive. */
  hasOwn(path: string): Truth {
    const trait = { std: path };
    const written = either(...this.ofTrait(trait, requiredMember(path)).map(({ truth }) => truth));
    return either(written, !derives(declOf(this.type), stdName(path)) && this.mayBeHidden(trait) && 'maybe');
  }
}

export function derives(decl: Decl | undefined, trait: string): Truth {
  return (
    decl !== undefined &&
    either(...derivesOf(decl).map(({ std, attribute }) => std === trait && truthOf(attribute.when, decl.assumptions)))
  );
}
