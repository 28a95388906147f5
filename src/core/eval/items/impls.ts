import { Index } from '../../collections';
import { type Assumptions, both, either, type Truth, truthOf } from '../../project/cfg';
import { query, readBuild, tracked, untracked, Variable } from '../../query';
import { plainName } from '../../syntax/ast';
import { codeTokens, hasTokens, wordsIn } from '../../syntax/lexer';
import { hasWord } from '../../syntax/macro-text';
import type { SourceFile } from '../../syntax/source-file';
import { derivesOf } from '../names/attributes';
import { Crate } from '../names/crate';
import { inventoriesNear, inventoriesOf, type Inventory, withExpansions } from '../names/inventory';
import { resolveWithin } from '../names/resolve';
import { Decl, declOf, type Scope } from '../names/scope';
import { declaredIn, unreadIn } from '../names/collector';
import { homeOf, stdPathOf, traitDecl } from '../names/std-items';
import { requiredMember, stdName } from '../names/std-paths';
import { isSameTrait, type Trait, traitName, traitOf } from '../names/traits';
import { mayImplement, mentions } from '../names/unread';
import {
  argOf,
  fresh,
  isA,
  isFloat,
  isInteger,
  isNumeric,
  isOpen,
  nameOf,
  partsOf,
  peelReferences,
  prune,
  type Type,
} from '../types/type';
import { isDyn } from './abstract-types';
import { lowerTrait, requirementsOf, type TraitRef } from './bounds';
import { lowerType } from './lower-type';
import { isImplemented } from './solve';

/** Whether a type fits a pattern, whose `parameters` are filled in as they are met. Nothing is inferred from it. */
export function couldBe(pattern: Type, given: Type, parameters = new Map<Type, Type | undefined>()): Truth {
  const [own, type] = [prune(pattern), prune(given)];
  if (parameters.has(own)) {
    const earlier = parameters.get(own);
    parameters.set(own, earlier ?? type);
    // A parameter is `Sized` unless it says otherwise.
    return earlier ? couldBe(earlier, type) : !isA(type, 'unsized') || 'maybe';
  }
  if (own === type) return true;
  if (own.kind === 'var')
    return (
      !(own.doubt?.code === 'foreign' && declOf(peelReferences(type))) &&
      (own.sort === 'any' || isOpen(type) || isNumeric(type)) &&
      'maybe'
    );
  if (type.kind === 'var') return (type.sort === 'any' || (type.sort === 'int' ? isInteger : isFloat)(own)) && 'maybe';
  if (
    own.name !== type.name ||
    own.decl !== type.decl ||
    own.abstract !== type.abstract ||
    own.args.length !== type.args.length
  )
    return false;
  return both(...own.args.map((arg, index) => couldBe(arg, argOf(type, index), parameters)));
}

/** The struct or enum that an impl is for, if it names one outright. */
const subjectOf = query(({ item, inner }: Decl): Decl | undefined => {
  const path = item.kind === 'implItem' && item.type?.kind === 'path' && !item.type.base ? item.type : undefined;
  const { target, rest } = path ? untracked(() => resolveWithin(inner, path, 'type')) : {};
  return target?.kind === 'item' && !rest && ['struct', 'enum'].includes(target.decl.entry.kind)
    ? target.decl
    : undefined;
});

const bySubject = query(
  (impls: readonly Decl[]) =>
    new Index<Decl, Decl>(impls, (impl) => {
      const subject = subjectOf(impl);
      return subject && [subject];
    }),
);

/** How far an impl's header fits, and how far its bounds then hold. */
export interface Fit {
  readonly header: Truth;
  readonly bounds: Truth;
}

const DEEPEST_BOUND = 5;
const MOST_NESTED_FITS = 300;
/** How deep in bounds an impl is being tried, and how many have been within the outermost. */
const FITTING = new Variable<{ readonly depth: number; readonly tried: { count: number } }>();

/** An impl's header, with a variable for each parameter. It is only ever compared, so those stay open. */
const headerOf = query(({ item, inner }: Decl) => {
  if (item.kind !== 'implItem' || !item.type) return undefined;
  const generics = new Map(item.generics.map(({ name }): [string, Type] => [name, fresh()]));
  const self = lowerType(item.type, inner, { generics });
  // The types here keep neither a function's ABI nor an object's `Send`.
  return { generics, self, isBlurred: partsOf(self).some((part) => nameOf(part) === 'fn' || isDyn(part)) };
});

const traitArgsOf = query((impl: Decl): readonly Type[] => {
  const [{ item, inner }, header] = [impl, headerOf(impl)];
  return header && item.kind === 'implItem' && item.trait
    ? lowerTrait(item.trait, header.self, inner, { generics: header.generics }).args
    : [];
});

/** Whether an impl is for a type and, if they are given, for some arguments of its trait. Nothing is inferred from it. */
export function fitOf(impl: Decl, type: Type, viewer: Scope, args?: readonly Type[]): Fit {
  const { item } = impl;
  const written = headerOf(impl);
  if (item.kind !== 'implItem' || !item.type || !written) return { header: 'maybe', bounds: true };
  const { generics: variables, self, isBlurred } = written;
  const parameters = new Map(
    [...variables.values()].map((parameter): [Type, Type | undefined] => [parameter, undefined]),
  );

  // Std's impls for function pointers are written for a bare parameter.
  let header =
    stdPathOf(impl) && plainName(item.type) === 'F' ? nameOf(type) === 'fn' : couldBe(self, type, parameters);

  if (header && args?.length)
    header = both(header, ...traitArgsOf(impl).map((arg, index) => couldBe(arg, args[index] ?? fresh(), parameters)));
  if (isBlurred && item.trait && !stdPathOf(impl)) return { header, bounds: 'maybe' };
  // Impls for tuples of every size would otherwise be tried within each other.
  const { depth, tried } = FITTING.get() ?? { depth: 0, tried: { count: -1 } };
  if (++tried.count > MOST_NESTED_FITS || !header || item.bounds.length === 0 || depth >= DEEPEST_BOUND)
    return { header, bounds: item.bounds.length === 0 || 'maybe' };
  const generics = new Map([...variables].map(([name, variable]) => [name, parameters.get(variable) ?? fresh()]));
  const holds = (bound: TraitRef): Truth =>
    bound.args.some(isOpen) || tried.count > MOST_NESTED_FITS ? 'maybe' : isImplemented(bound, viewer);
  const all = (): Truth => both(...requirementsOf(impl, { generics, viewer }).map(holds));
  return { header, bounds: FITTING.with({ depth: depth + 1, tried }, all) };
}

export interface Found {
  readonly impl: Decl;
  readonly truth: Truth;
  /** rustc may rule it out for a reason that cannot be seen here. */
  readonly isShaky: boolean;
}

/** A member that every impl of a declared trait must write out. */
function requiredOf({ inner }: Decl): string | undefined {
  const isRequired = ({ entry, cfg }: Decl): boolean =>
    !cfg && entry.brace < 0 && !hasTokens(codeTokens(inner.file.text, entry), '=', '>=', '>>=', 'where');
  return inner.ofKind('fn', 'const', 'type').find(isRequired)?.entry.name;
}

function mayHave({ inner }: Decl, member: string): boolean {
  return declaredIn(inner, member).length + unreadIn(inner, member).length > 0;
}

const NONE: readonly Decl[] = [];

type Pick = (inventory: Inventory) => readonly Decl[];

const inventoriesOn = query(
  (owner: Inventory | Crate, topic: readonly string[]): Inventory[] =>
    (owner instanceof Crate ? inventoriesOf(owner).inventories : [owner]).flatMap((each) =>
      withExpansions(each, topic),
    ),
  { keys: (owner, topic) => [owner, topic.join()] },
);

const pickedFrom = query(
  (owner: Inventory | Crate, _purpose: string, topic: readonly string[], pick: Pick): readonly Decl[] => {
    const found = untracked(() => inventoriesOn(owner, topic).flatMap(pick));
    return found.length > 0 ? found : NONE;
  },
  { keys: (owner, purpose, topic) => [owner, `${purpose} ${topic.join()}`] },
);

/** What is known about a type from one place. */
export class Impls {
  private readonly assumptions: Assumptions;
  private readonly homes: readonly (Scope | undefined)[];

  /** Most impls are in the file of their type or trait, or of their use. With `isFar`, whole crates are read. */
  constructor(
    readonly scope: Scope,
    readonly type: Type,
    private readonly trait?: Trait,
    private readonly isFar = false,
    /** The trait's arguments, where only the impls for those count. */
    private readonly args?: readonly Type[],
  ) {
    this.assumptions = scope.assumptions;
    const types = [type, ...(args ?? [])];
    // Reading std's pages is put off until a question names a trait, or needs a member that the tables lack.
    const ofTypes = types.flatMap((each) =>
      trait ? [homeOf(scope, peelReferences(each)), homeOf(scope, each)] : declOf(peelReferences(each))?.scope,
    );
    this.homes = [...ofTypes, trait && traitDecl(scope, trait)?.scope];
  }

  about(trait: Trait, args?: readonly Type[]): Impls {
    return new Impls(this.scope, this.type, trait, false, args);
  }

  get far(): Impls {
    return new Impls(this.scope, this.type, this.trait, true, this.args);
  }

  /** An impl is in the crate of its type or its trait, unless an argument of the trait is the user's own. */
  private get crates(): Crate[] {
    const takesArguments = this.trait && (traitDecl(this.scope, this.trait)?.generics.length ?? 1) > 0;
    return [...new Set([...this.homes, takesArguments ? this.scope : undefined].flatMap((home) => home?.crate ?? []))];
  }

  /** Files that cannot be seen may hold more. */
  get isPartial(): boolean {
    return this.crates.some((crate) => inventoriesOf(crate).isPartial);
  }

  /** Leaves out the impls that name another struct or enum. */
  private readonly forType = (impls: readonly Decl[]): readonly Decl[] => {
    const decl = declOf(this.type);
    return impls.length > 0 && nameOf(this.type) ? bySubject(impls).with(...(decl ? [decl] : [])) : impls;
  };

  /** `pick` must be the same for a `purpose`, and not depend on the type. */
  private gathered(purpose: string, topic: readonly string[], pick: Pick, narrow?: Impls['forType']): readonly Decl[] {
    const near = inventoriesNear(this.scope, ...this.homes);
    const crates = this.isFar ? this.crates : [];
    const lists = [...near, ...crates]
      .map((owner) => pickedFrom(owner, purpose, topic, pick))
      .map((list) => narrow?.(list) ?? list)
      .filter((list) => list.length > 0);
    if (lists.length <= 1) return lists[0] ?? NONE;
    const all = [...new Set(NONE.concat(...lists))];
    if (this.scope.crate.parts.package) return all;
    // The items of a script are found both in it and in its file. Its own come first.
    const seen = query((_: SourceFile) => new Set<number>());
    return all.filter(({ scope, entry }) => !seen(scope.file).has(entry.start) && seen(scope.file).add(entry.start));
  }

  /** The impls or traits that have, or may have, a member of this name. */
  withMember(kind: 'impl' | 'trait', name: string, narrow?: Impls['forType']): readonly Decl[] {
    const pick: Pick = ({ byMember, incomplete }) =>
      [...new Set([...(byMember.get(name) ?? []), ...incomplete.filter((each) => mayHave(each, name))])].filter(
        ({ entry }) => entry.kind === kind,
      );
    return this.gathered(`member of ${kind}`, [name], pick, narrow);
  }

  /** Those impls among them that may be for the type. */
  ownWithMember(name: string): readonly Decl[] {
    return this.withMember('impl', name, this.forType);
  }

  /** Macro calls and broken code that may hold impls and traits, and one of some words. */
  unread(...topic: string[]): readonly Decl[] {
    return untracked(() =>
      this.gathered('unread', topic, ({ unread }) => unread).filter(
        (decl) => decl.exists(this.assumptions) && mayImplement(decl),
      ),
    );
  }

  /** `isWanted` says whether it is an impl of the right trait. Whether one that is not is compiled makes no difference. */
  applies(impl: Decl, isWanted: () => Truth, onFit?: (fit: Fit) => void): Truth {
    const [fits, isConfigured] = tracked(() => {
      const wanted = isWanted();
      const fit = wanted && fitOf(impl, this.type, this.scope, this.args);
      if (fit) onFit?.(fit);
      return fit && both(wanted, fit.header, fit.bounds);
    });
    readBuild(fits !== false && isConfigured);
    return fits && both(fits, impl.exists(this.assumptions));
  }

  /** The impls of a trait that are, or may be, for the type. `required` is a member that each must have. */
  ofTrait(trait: Trait, required?: string): Found[] {
    // An impl has its trait's required member, whatever the trait and the type are called there.
    const member = required ?? (trait instanceof Decl ? requiredOf(trait) : undefined);
    const topic = [member ?? ('std' in trait ? traitName(trait) : 'impl')];
    const isOfTrait = (impl: Decl): boolean => {
      const header = impl.scope.file.text.slice(
        impl.entry.head,
        impl.entry.brace < 0 ? impl.entry.end : impl.entry.brace,
      );
      // Std's pages rename nothing, so the header tells without being parsed.
      if (stdPathOf(impl)) return hasWord(header, traitName(trait));
      return !required || mayHave(impl, required);
    };
    const pick: Pick = ({ impls }) => impls.filter(isOfTrait);
    return this.gathered(`impl ${traitName(trait)}`, topic, pick, this.forType).flatMap((impl) => {
      let isBounded = false;
      const truth = this.applies(
        impl,
        () => isSameTrait(traitOf(impl), trait),
        ({ bounds }) => (isBounded = bounds !== true),
      );
      return truth
        ? {
            impl,
            truth,
            isShaky: isBounded || isSameTrait(traitOf(impl), trait) !== true || impl.exists(this.assumptions) !== true,
          }
        : [];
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
      this.unread(...(decl ? [decl.entry.name] : []), name).some(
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
