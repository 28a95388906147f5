// The trait solver. A goal goes to the rules for Rust's own types, or else to the bounds in scope, or else to the impls.
// It is met, refused, or put off until more is known. Meeting one may infer types, and require further goals.
import { both, either, type Truth } from '../../project/cfg';
import { Variable } from '../../query';
import { COMPARISONS } from '../../syntax/ast';
import { rewriting } from '../names/attributes';
import { type Decl, declOf, type Scope } from '../names/scope';
import { declaredIn } from '../names/collector';
import { stdPathOf, traitDecl } from '../names/std-items';
import { requiredMember, stdName } from '../names/std-paths';
import { isSameTrait } from '../names/traits';
import { TRAIT_PATHS } from '../types/known-items';
import {
  argsOf,
  con,
  fresh,
  hasVariables,
  isA,
  isAbstract,
  isDeclared,
  isNumeric,
  isOpen,
  isReference,
  nameOf,
  partsOf,
  peelReferences,
  prune,
  type Type,
  unify,
  UNIT,
  unseen,
} from '../types/type';
import { projectionType } from './abstract-types';
import {
  associatedType,
  boundsOn,
  concreteSubjects,
  declarerOf,
  FN,
  lowerTrait,
  requirementsOf,
  signatureFor,
  stdRef,
  type TraitRef,
  typesOf,
} from './bounds';
import { asBuiltIn, asTraitRef, isConversionInto, needsImpls } from './built-in-traits';
import { couldBe, derives, type Found, Impls } from './impls';
import { lowerType, type Substitution, withDefaults } from './lower-type';
import { judge, type Verdict, waitFor } from './traits';
import { isIterator } from './traits-iteration';

/** A trait of the method tables, by its name in `traits.ts`. `isImplied` marks one that a signature only passes on. */
export interface BuiltInGoal {
  readonly name: string;
  readonly types: readonly Type[];
  readonly isImplied?: boolean;
}

export type Goal = BuiltInGoal | TraitRef;

export interface Solver {
  readonly scope: Scope;
  readonly require: (goal: Goal) => void;
  /** Told of a goal that holds, though not by the rules that the evaluator's own code follows. */
  readonly assume?: (goal: BuiltInGoal) => void;
}

/** `unsure`: like `later`, but rustc may know enough already. */
export type Progress = Verdict | 'unsure';

export function goalTypes(goal: Goal): readonly Type[] {
  return 'name' in goal ? goal.types : typesOf(goal);
}

/** The impls of a trait that may be for a type. Whole crates are read only if the files at hand do not settle it. */
export function implsOf({ trait, self, args }: TraitRef, scope: Scope): { found: Found[]; isHidden: boolean } {
  const required = 'std' in trait ? requiredMember(trait.std) : undefined;
  const near = new Impls(scope, self).about(trait, args);
  const certain = near.ofTrait(trait, required).filter(({ truth }) => truth === true);
  if (certain.length > 0) return { found: certain.slice(0, 1), isHidden: false };
  const { far } = near;
  // Each of std's pages lists the impls that name its type.
  const texts = new Set<string | Decl>();
  const isNew = ({ impl }: Found): boolean => {
    const key = stdPathOf(impl) ? impl.scope.file.slice(impl.entry) : impl;
    return !texts.has(key) && texts.add(key).size > 0;
  };
  return { found: far.ofTrait(trait, required).filter(isNew), isHidden: far.mayBeHidden(trait) };
}

function matchingBounds(ref: TraitRef, scope: Scope): TraitRef[] {
  const isGeneric = [ref.self, ...ref.args].some((type) => partsOf(type).some(isAbstract));
  const matches = ({ trait, args }: TraitRef): Truth =>
    isSameTrait(trait, ref.trait) === true && both(...args.map((arg, index) => couldBe(arg, ref.args[index] ?? arg)));
  return isGeneric ? boundsOn(ref.self, scope).filter(matches) : [];
}

/** The derive that gives a trait, as far as a type's own declaration tells. */
function derived({ trait, self, args }: TraitRef): Truth {
  return 'std' in trait && both(derives(declOf(self), stdName(trait.std)), ...args.map((arg) => couldBe(self, arg)));
}

/** Whether a trait is implemented. Nothing is inferred from it. */
export function isImplemented(ref: TraitRef, scope: Scope): Truth {
  const { trait, self } = ref;
  if (isOpen(self) || 'unseen' in trait || trait === FN) return nameOf(self) === 'fn' || 'maybe';
  if (matchingBounds(ref, scope).length > 0) return true;
  const path = 'std' in trait ? trait.std : '';
  if (isA(path, 'auto')) return path === 'marker::Sized' || 'maybe';
  const isStds = !isAbstract(self) && (!declOf(self) || stdPathOf(declOf(self)) !== undefined);
  if (path === 'iter::Iterator' && !isDeclared(peelReferences(self))) return isIterator(self);
  const isByRules = (): boolean =>
    !isConversionInto(ref) && (isNumeric(self) || isA(path, 'structural') || asBuiltIn(ref) !== undefined);
  if (path && isStds && (isA(path, 'unlisted') || (!isDeclared(self) && !isReference(self) && isByRules())))
    return 'maybe';
  const byDerive = both(derived(ref), argsOf(self).length === 0 || 'maybe');
  if (byDerive === true) return true;
  const { found, isHidden } = implsOf(ref, scope);
  return either(byDerive, ...found.map(({ truth }) => truth), isHidden && 'maybe');
}

/** Takes an impl to be the one for a goal, and gives what its parameters then stand for. */
export function applyImpl(impl: Decl, ref: TraitRef, { scope, require }: Solver): Substitution | undefined {
  const { item, inner } = impl;
  if (item.kind !== 'implItem' || !item.type || !item.trait) return undefined;
  const lowering = { generics: withDefaults(impl, undefined, {}), require };
  const own = lowerTrait(item.trait, lowerType(item.type, inner, lowering), inner, lowering);
  const fits = [own.self, ...own.args].every((type, index) => unify(type, [ref.self, ...ref.args][index] ?? type));
  if (!fits || rewriting(impl, scope)) return undefined;
  requirementsOf(impl, lowering).forEach(require);
  for (const [name, type] of ref.bindings) {
    const [member, twin] = declaredIn(inner, name).filter(
      (decl) => decl.entry.kind === 'type' && decl.isPresent(impl.assumptions),
    );
    const written = member?.item.kind === 'aliasItem' && !twin ? member.item.type : undefined;
    if (!member || !written || !unify(type, lowerType(written, member.inner, lowering))) return undefined;
  }
  return lowering.generics;
}

function byBound(ref: TraitRef, bounds: readonly TraitRef[], scope: Scope): Progress {
  const [first] = bounds as [TraitRef];
  if (bounds.some(({ args }) => both(...args.map((arg, index) => couldBe(arg, first.args[index] ?? arg))) !== true))
    return 'later';
  const bound = (name: string): Type =>
    bounds.flatMap(({ bindings }) => bindings.get(name) ?? [])[0] ?? projectionType(first, name, scope);
  const fits = first.args.every((arg, index) => unify(arg, ref.args[index] ?? arg));
  return (fits && [...ref.bindings].every(([name, type]) => unify(type, bound(name)))) || 'unknown';
}

/** Like rustc, it infers from an impl only when no other could be meant. */
function byImpl(ref: TraitRef, solver: Solver): Progress {
  const { scope } = solver;
  if (unseen(ref.self) || 'unseen' in ref.trait) return 'unknown';
  if (isOpen(ref.self)) return 'later';
  const bounds = matchingBounds(ref, scope);
  if (bounds.length > 0) return byBound(ref, bounds, scope);
  const { found, isHidden } = implsOf(ref, scope);
  const byDerive = derived(ref);
  const [only] = found;
  const isOpenEnded = hasVariables(ref.self, ...ref.args);
  const isUnsure =
    isHidden ||
    byDerive === 'maybe' ||
    (isOpenEnded && new Impls(scope, ref.self).about(ref.trait, ref.args).far.isPartial && found.length > 1);
  if (found.length + Number(byDerive !== false) > 1 || (isUnsure && isOpenEnded)) {
    if (!isOpenEnded) return 'unknown';
    return isUnsure || found.some(({ isShaky }) => isShaky) ? 'unsure' : 'later';
  }
  if (byDerive) return ref.args.every((arg) => unify(arg, ref.self)) || 'unknown';
  return (only && (!isHidden || only.truth === true) && applyImpl(only.impl, ref, solver) !== undefined) || 'unknown';
}

/** A bound with no arguments tells nothing, unless a user's generic type has the trait for some of its instances only. */
function byInstance(ref: TraitRef, solver: Solver): Progress {
  const { trait, self } = ref;
  if ('std' in trait && isA(trait.std, 'auto')) return true;
  if (isOpen(self)) return unseen(self) !== undefined || 'later';
  if ('std' in trait && !isA(trait.std, 'evenHanded')) return byImpl(ref, solver);
  const isPicky = (part: Type): boolean =>
    declOf(part) !== undefined &&
    !stdPathOf(declOf(part)) &&
    hasVariables(part) &&
    implsOf({ ...ref, self: part }, solver.scope).found.some(({ truth }) => truth !== true);
  const [picky] = partsOf(self).filter(isPicky);
  if (!picky) return !partsOf(self).some((part) => isOpen(part) && !unseen(part)) || 'later';
  return picky === prune(self) ? byImpl(ref, solver) : 'unsure';
}

function advanceTrait(ref: TraitRef, solver: Solver): Progress {
  const { trait, self, args, bindings } = ref;
  const { scope, require } = solver;
  if (trait === FN) {
    const wanted = con('fn', ...args, bindings.get('Output') ?? fresh());
    const callee = isOpen(self) ? self : signatureFor(peelReferences(self), scope);
    return (callee !== undefined && unify(callee, wanted)) || !hasVariables(...typesOf(ref)) || 'unknown';
  }
  // What compiles meets its bounds, so one that has nothing to tell is not looked into.
  if (!hasVariables(...typesOf(ref))) return true;
  if ('std' in trait && args.length + bindings.size === 0) return byInstance(ref, solver);
  const inherited = traitDecl(scope, trait)
    ? [...bindings].filter(([name]) => !associatedType(scope, trait, name))
    : [];
  for (const binding of inherited) {
    const declarer = declarerOf({ ...ref, bindings: new Map() }, binding[0], scope);
    if (!declarer) return 'unknown';
    require({ ...declarer, bindings: new Map([binding]) });
  }
  if (inherited.length > 0)
    return advanceTrait(
      { ...ref, bindings: new Map([...bindings].filter(([name]) => !inherited.some(([other]) => other === name))) },
      solver,
    );
  if (isOpen(self) && 'std' in trait) return waitFor(self);
  const isWritten =
    matchingBounds(ref, scope).length > 0 ||
    (isConversionInto(ref) && implsOf(ref, scope).found.some(({ impl }) => !stdPathOf(impl)));
  const builtIn = isWritten ? undefined : asBuiltIn(ref);
  if (!builtIn) return byImpl(ref, solver);
  for (const goal of builtIn) require({ ...goal, isImplied: true });
  return true;
}

function advanceBuiltIn(goal: BuiltInGoal, solver: Solver): Progress {
  const { name, types, isImplied } = goal;
  const ref = asTraitRef(goal);
  const isOwn = !ref || !needsImpls(goal, ref);
  const verdict = isOwn
    ? judge(name, types, (inner, ...args) => solver.require({ name: inner, types: args, isImplied }))
    : 'unknown';
  if (verdict === false && isImplied) return 'unknown';
  if (verdict !== 'unknown') return verdict;
  const path = isA(name, 'structural') && TRAIT_PATHS[name];
  const isMute = path !== false || (MUTE.has(name) && !unseen(types[0] ?? UNIT));
  const isUnseen =
    !ref || unseen(peelReferences(ref.self)) || (isOwn && ref.args.some((arg) => unseen(peelReferences(arg))));
  if (!isMute && isUnseen) return 'unknown';
  const progress =
    !hasVariables(...types) ||
    (path
      ? byInstance(stdRef(path, types[0] ?? UNIT, isA(path, 'partial') ? types.slice(0, 1) : []), solver)
      : isMute || !ref || byImpl(ref, solver));
  if (progress === true && !isImplied) solver.assume?.(goal);
  return progress;
}

/** Built-in traits that decide no type. */
const MUTE = new Set(['DoubleEnded', 'ExactSize', 'Measurable', 'Repeatable', 'Display']);

/** Takes a goal as far as what is known allows. */
export function advance(goal: Goal, solver: Solver): Progress {
  const types = goalTypes(goal);
  // `where u8: Mul<T>` may decide a literal beside a `T`.
  const isBesideParameter = hasVariables(...types) && types.some((type) => partsOf(type).some(isAbstract));
  if (
    isBesideParameter &&
    concreteSubjects(solver.scope).some((subject) =>
      types.some((type) => !isOpen(type) && couldBe(subject, type) === 'maybe'),
    )
  )
    return 'unsure';
  return 'name' in goal ? advanceBuiltIn(goal, solver) : advanceTrait(goal, solver);
}

const MOST_GOALS = 400;
const DEEPEST_SOLVING = 24;
const SOLVING = new Variable<number>();

/** Settles goals with no inference around them, and tells whether all were met. `start` may add some. */
export function solveAll(scope: Scope, start: (solver: Solver) => boolean, assume?: Solver['assume']): boolean {
  let pending: Goal[] = [];
  const solver: Solver = { scope, require: (goal) => void pending.push(goal), assume };
  const depth = SOLVING.get() ?? 0;
  if (depth >= DEEPEST_SOLVING) return false;
  return SOLVING.with(depth + 1, () => {
    if (!start(solver)) return false;
    for (let count = 0, isStuck = false; pending.length > 0 && !isStuck;) {
      const round = pending;
      [pending, isStuck] = [[], true];
      for (const goal of round) {
        const progress = ++count > MOST_GOALS ? false : advance(goal, solver);
        if (progress === false || progress === 'unknown') return false;
        if (progress === true) isStuck = false;
        else pending.push(goal);
      }
    }
    return pending.length === 0;
  });
}

export function solveNow(goal: Goal, scope: Scope): boolean {
  return solveAll(scope, ({ require }) => (require(goal), true));
}

/** Whether a goal holds by the rules alone, so that the evaluator's own code does what Rust does. */
export function holdsBuiltIn({ name, types }: BuiltInGoal): boolean {
  let holds = true;
  const ref = asTraitRef({ name, types });
  if (ref && !COMPARISONS.has(name) && needsImpls({ name, types }, ref)) return false;
  return (
    judge(name, types, (inner, ...args) => (holds &&= holdsBuiltIn({ name: inner, types: args }))) === true && holds
  );
}
