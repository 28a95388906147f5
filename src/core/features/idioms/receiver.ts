import {
  argOf,
  type Body,
  type Con,
  con,
  convertsLosslessly,
  declOf,
  derefSteps,
  fresh,
  hasTrait,
  isA,
  isDyn,
  isFallback,
  isFloat,
  isInteger,
  isNumeric,
  isOpen,
  isReference,
  itemOf,
  nameOf,
  parentsIn,
  partsOf,
  peelReferences,
  reference,
  type Scope,
  template,
  type Type,
  UNIT,
} from '../../eval';
import { both, type Truth } from '../../project/cfg';
import type { Expr, Node } from '../../syntax/ast';
import type { Edit } from '../../syntax/edit';
import { holdingOf, mustStay, repeatersOf } from './holding';

// Whether an expression is what an idiom takes, and how to hand it over.
//
// A pattern is a type as in the method tables. `[T]` is anything that derefs to a slice, and a leading `&` or `&mut` says
// how it is passed. Beside those: `Iterable<T>`, `Iterator<T>`, `Reversible<T>`, `Is<Ord, Clone>`, `Borrowed<T>` for a
// `T` or a `&T`, `Choice` for one of the snippet's first choice, and `Widened<u64>` for what converts to it.

export interface Receiver {
  readonly text: string;
  readonly kind?: Node['kind'];
  /** Absent where its type was not inferred. `shift` is how far its body is from where the slot's text has it. */
  readonly typed?: { readonly body: Body; readonly expr: Expr; readonly shift: number };
}

export interface Handover {
  readonly truth: Truth;
  /** What goes around the receiver's text. */
  readonly before: string;
  readonly after: string;
  readonly choice?: string;
  /** Declares a local `mut`. */
  readonly edit?: Edit;
  /** It gives a collection's items by value, or copies of an iterator's. */
  readonly copies?: boolean;
  /** What to write in place of `after` where the items would only be collected into a `Vec`. */
  readonly toVec?: string;
}

const ITERATION: Readonly<Record<string, string>> = {
  Iterable: 'IntoIterator',
  Iterator: 'Iterator',
  Reversible: 'DoubleEnded',
};

/** The option of a choice that stands for a number type. It may be only the width. */
export function optionFor(options: readonly string[], type: Type): string | undefined {
  const name = nameOf(type);
  const own = options.find((option) => name === option || name === `u${option}`);
  const isFree = isNumeric(type) && (!name || isFallback(type));
  return own ?? (isFree ? options.find((option) => isFloat(type) === option.startsWith('f')) : undefined);
}

export function typeOf({ typed }: Receiver): Type | undefined {
  return typed?.body.types.get(typed.expr);
}

/** What a value is made of: its items, or itself. References do not count. */
export function elementOf(receiver: Receiver, scope: Scope): Type {
  const owner = peelReferences(typeOf(receiver) ?? fresh());
  const item = isNumeric(owner)
    ? owner
    : itemOf(hasTrait('Iterator', owner, scope) === true ? owner : reference(owner), scope);
  return isOpen(item) ? owner : peelReferences(item);
}

/** No target is wider than 64 bits, though std has no `From` for that. */
function widens(type: Type, target: string): boolean {
  return (
    isInteger(type) &&
    (!nameOf(type) || isFallback(type) || convertsLosslessly(nameOf(type).replace('size', '64'), target))
  );
}

class Matcher {
  choice: string | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly choices: readonly string[],
  ) {}

  private among(names: readonly string[], type: Type): Truth {
    const found = optionFor(names, type);
    if (names === this.choices) this.choice = found;
    return found !== undefined;
  }

  matches({ name, args }: Con, type: Type): Truth {
    const [first = UNIT] = args as Con[];
    if (/^[A-Z]$/.test(name)) return true;
    if (isOpen(type)) return 'maybe';
    const trait = ITERATION[name];
    if (trait) {
      const truth = hasTrait(trait, type, this.scope);
      return truth && both(truth, this.matches(first, itemOf(type, this.scope)));
    }
    switch (name) {
      case 'Is':
        return both(...args.map((each) => hasTrait(nameOf(each), type, this.scope)));
      case 'Borrowed':
        return this.matches(first, nameOf(type) === '&' ? argOf(type) : type);
      case 'Choice':
        return this.among(this.choices, type);
      case 'Widened':
        return (first.name === 'Choice' ? this.choices : [first.name]).some((target) => widens(type, target));
      case 'slice':
      case 'str': {
        const target = [...derefSteps(type, this.scope)].find((step) => nameOf(step) === name || isOpen(step));
        return (
          target !== undefined && (isOpen(target) ? 'maybe' : name === 'str' || this.matches(first, argOf(target)))
        );
      }
      default:
        if (isNumeric(type)) return isNumeric(con(name)) && this.among([name], type);
        return (
          (declOf(type)?.entry.name ?? nameOf(type)) === name &&
          both(...args.map((arg, index) => this.matches(arg as Con, argOf(type, index))))
        );
    }
  }
}

/** Hands over a value as it is, or borrowed. */
type Passing = (before: string, given: Type, after?: string) => Handover;

function mutably(
  { body, expr, shift }: NonNullable<Receiver['typed']>,
  type: Type,
  isSlice: boolean,
  passing: Passing,
): Handover[] {
  const { kind, local } = holdingOf(body, expr);
  const target = nameOf(type) === '&mut' ? argOf(type) : type;
  const isReadOnly =
    isReference(target) || (isSlice && declOf(target) && hasTrait('DerefMut', target, body.scope) !== true);
  if (isReadOnly || isDyn(target)) return [];
  if (target !== type) return [passing('', target)];
  const fixed = local && !local.binding.mutable ? local.binding : undefined;
  // A closure that changes it would have to be `mut` too.
  const isCaptured =
    local &&
    repeatersOf(body, local, expr).some((node) => node.kind === 'closure' && parentsIn(body).get(node)?.kind === 'let');
  if (
    kind === 'shared' ||
    body.meanings.get(expr)?.kind === 'constant' ||
    fixed?.expansion ||
    fixed?.byReference ||
    isCaptured
  )
    return [];
  const at = (fixed?.start ?? 0) - shift;
  return [{ ...passing('&mut ', type), edit: fixed && { start: at, end: at, text: 'mut ' } }];
}

/** A number that is to be widened may go to each type that holds it. */
function asNumber(type: Type, wanted: Con, options: readonly string[], passing: Passing): Handover[] {
  const number = peelReferences(type);
  const stars = '*'.repeat(partsOf(type).filter(isReference).length);
  if (wanted.name !== 'Widened') return [passing(stars, number)];
  const name = nameOf(number);
  const targets = nameOf(argOf(wanted)) === 'Choice' ? options : [nameOf(argOf(wanted))];
  return targets
    .filter((target) => widens(number, target))
    .sort((a, b) => Number(b === name) - Number(a === name))
    .flatMap((target) => {
      const isSame = target === name || !name || isFallback(number);
      const cast = passing(stars, number, isSame ? '' : ` as ${target}`);
      const all =
        isSame || isA(name, 'pointerSized') ? [cast] : [passing(`${target}::from(${stars}`, number, ')'), cast];
      return all.map((each) => ({ ...each, choice: target }));
    });
}

/** A collection or an iterator, as it is and with its items copied. */
function forIterating(type: Type, isMovable: boolean, wanted: Con, scope: Scope, passing: Passing): Handover[] {
  const isIterator =
    hasTrait('Iterator', type, scope) !== false && hasTrait('Iterator', peelReferences(type), scope) === true;
  const owner = peelReferences(type);
  const slice = [...derefSteps(type, scope)].find((step) => nameOf(step) === 'slice');
  const lent = slice
    ? con('slice:Iter', argOf(slice))
    : hasTrait('IntoIterator', reference(owner), scope) === true &&
      con('impl:Iterator', itemOf(reference(owner), scope));
  const copying = (call: string, iterator: Type): Handover[] => {
    const item = itemOf(iterator, scope);
    const method = ['Copy', 'Clone'].find(
      (trait) => nameOf(item) === '&' && hasTrait(trait, argOf(item), scope) === true,
    );
    const name = method === 'Copy' ? 'Copied' : 'Cloned';
    return method ? [{ ...passing('', con(name, iterator), `${call}.${name.toLowerCase()}()`), copies: true }] : [];
  };
  if (isIterator && !isMovable)
    return nameOf(type) === '&mut' ? [passing('&mut *', type), ...copying('.by_ref()', type)] : [];
  if (isIterator) return [passing('', type), ...copying('', type)];
  const copies = (lent ? copying('.iter()', lent) : []).map((each) => ({ ...each, toVec: slice && '.to_vec()' }));
  if (wanted.name === 'Iterable') {
    const stars = '*'.repeat(partsOf(type).findIndex((part) => !isReference(part)));
    const borrowed = [passing(`&${stars}`, reference(owner)), ...(lent ? [passing('', lent, '.iter()')] : [])];
    const isGiven = isMovable && stars.length < 2;
    // A move may yet turn out to end a borrow.
    return [
      ...(isGiven ? [{ ...passing('', type), copies: !isReference(type) }] : []),
      ...(isGiven && nameOf(type) === '&' && passing('', type).truth
        ? []
        : borrowed.filter(({ truth }) => truth).slice(0, 1)),
      ...copies,
    ];
  }
  const moved =
    isMovable && nameOf(type) === 'Vec'
      ? [{ ...passing('', con('vec:IntoIter', argOf(type)), '.into_iter()'), toVec: '', copies: true }]
      : [];
  return [...moved, ...(lent ? [passing('', lent, '.iter()')] : []), ...copies, ...(lent ? [] : [passing('', type)])];
}

/** The ways to give a receiver to an idiom that may fit, the plainest first. */
export function handoversFor(
  pattern: string,
  choices: readonly string[],
  { typed }: Receiver,
  scope: Scope,
): Handover[] {
  const wanted = template(pattern);
  const inner = isReference(wanted) ? (argOf(wanted) as Con) : wanted;
  const type = typed?.body.types.get(typed.expr) ?? fresh();
  const borrow = { '&': '&', '&mut': '&mut ' }[wanted.name] ?? '';
  const passing: Passing = (before, given, after = '') => {
    const matcher = new Matcher(typed?.body.scopeAt(typed.expr) ?? scope, choices);
    const truth = matcher.matches(inner, given);
    return { truth, before, after, choice: matcher.choice };
  };
  const all = (): Handover[] => {
    if (typed && wanted.name === '&mut') return mutably(typed, type, inner.name === 'slice', passing);
    if (!typed || isOpen(peelReferences(type)))
      return [{ truth: 'maybe', before: isReference(type) ? '' : borrow, after: '' }];
    // An array behind a pointer does not become a slice by itself.
    const steps = borrow && inner.name === 'slice' ? [...derefSteps(type, scope)].slice(isReference(type) ? 2 : 1) : [];
    if (steps.some((step) => nameOf(step) === 'array')) return [passing('&', peelReferences(type), '[..]')];
    if (borrow || inner.name === 'slice') return [passing(isReference(type) ? '' : borrow, peelReferences(type))];
    if (isNumeric(peelReferences(type))) return asNumber(type, inner, choices, passing);
    const own = typed.body.scopeAt(typed.expr);
    const isMovable = !mustStay(typed.body, typed.expr) || hasTrait('Copy', type, own) === true;
    if (inner.name in ITERATION) return forIterating(type, isMovable, inner, own, passing);
    if (inner.name === 'array' && nameOf(type) === '&' && hasTrait('Copy', argOf(type), own) === true)
      return [passing('*', argOf(type))];
    return isMovable ? [passing('', type)] : [];
  };
  return all().filter(({ truth }) => truth);
}

/** Whether a type would do, were the value free to be moved or changed. */
export function takesType(pattern: string, choices: readonly string[], type: Type, scope: Scope): boolean {
  const wanted = template(pattern);
  const [inner, given] = isReference(wanted) ? [argOf(wanted) as Con, peelReferences(type)] : [wanted, type];
  return new Matcher(scope, choices).matches(inner, given) === true;
}

const TAKES: Readonly<Record<string, string>> = {
  Iterable: 'an iterator or collection',
  Iterator: 'an iterator',
  Reversible: 'an iterator with two ends',
  slice: 'a slice',
  array: 'an array',
  str: 'a string',
};

/** A pattern in words. */
export function described(pattern: string, choices: readonly string[]): string {
  const words = ({ name, args }: Con): string => {
    const [first] = args as Con[];
    if (name === 'Is') return args.map((arg) => `\`${nameOf(arg)}\``).join(' and ');
    if (name === 'Choice') return `one of ${choices.map((option) => option.replace(/^\d|^size/, 'u$&')).join(', ')}`;
    if (name.startsWith('&') || name === 'Borrowed') return words(first as Con);
    if (name === 'Widened') return `an integer that fits ${words(first as Con)}`;
    const head = TAKES[name] ?? `\`${name}\``;
    return first && name !== 'Result' && !/^[A-Z]$/.test(first.name) ? `${head} whose items are ${words(first)}` : head;
  };
  return words(template(pattern));
}
