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
  typeText,
  UNIT,
} from '../../eval';
import { both, type Truth } from '../../project/cfg';
import type { Expr, Node } from '../../syntax/ast';
import type { Edit } from '../../syntax/edit';
import type { Span } from '../../syntax/span';
import { holdingOf, mustStay, repeatersOf } from './holding';

// Whether an expression is what an idiom takes, and how to hand it over.
//
// A pattern is a type as in the method tables. `[T]` is anything that derefs to a slice, and a leading `&` or `&mut` says
// how it is passed. Beside those: `Iterable<T>`, `Iterator<T>`, `Reversible<T>`, `Is<Ord, Clone>`, `Borrowed<T>` for a
// `T` or a `&T`, `Number`, `Choice` for one of the snippet's first choice, and `Widened<u64>` for what converts to it.

export interface Receiver extends Span {
  readonly text: string;
  readonly expr?: Expr;
  /** Absent where its type was not inferred. */
  readonly body?: Body;
  /** What the code around it wants of the result. */
  readonly expected?: Type;
}

export interface Handover {
  readonly truth: Truth;
  /** What goes around the receiver's text. */
  readonly before: string;
  readonly after: string;
  readonly choice?: string;
  /** Declares a local `mut`. */
  readonly edit?: Edit;
}

const ITERATION: Readonly<Record<string, string>> = {
  Iterable: 'IntoIterator',
  Iterator: 'Iterator',
  Reversible: 'DoubleEnded',
};

class Matcher {
  choice: string | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly choices: readonly string[],
  ) {}

  private among(names: readonly string[], type: Type): Truth {
    const isKind = (name: string): boolean =>
      nameOf(type) ? name === nameOf(type) : isNumeric(type) && isFloat(type) === name.startsWith('f');
    const found = names.find(isKind);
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
      case 'Number':
        return isNumeric(type);
      case 'Choice':
        return this.among(this.choices, type);
      case 'Widened':
        return isInteger(type) && (!nameOf(type) || convertsLosslessly(nameOf(type), first.name));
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
          nameOf(type).replace('user:', '') === name &&
          both(...args.map((arg, index) => this.matches(arg as Con, argOf(type, index))))
        );
    }
  }
}

const REFUSED: Handover = { truth: false, before: '', after: '' };

export function handoverFor(pattern: string, choices: readonly string[], receiver: Receiver, scope: Scope): Handover {
  const wanted = template(pattern);
  const inner = isReference(wanted) ? (argOf(wanted) as Con) : wanted;
  const { body, expr } = receiver;
  const type = (expr && body?.types.get(expr)) ?? fresh();
  const borrow = { '&': '&', '&mut': '&mut ' }[wanted.name] ?? '';
  if (!body || !expr || isOpen(peelReferences(type))) return { truth: 'maybe', before: borrow, after: '' };
  const matcher = new Matcher(scope, choices);
  const passing = (before: string, given: Type, after = '', edit?: Edit): Handover => {
    const truth = matcher.matches(inner, given);
    return { truth, before, after, edit, choice: matcher.choice };
  };
  const { kind, local } = holdingOf(body, expr);
  if (wanted.name === '&mut') {
    const target = nameOf(type) === '&mut' ? argOf(type) : type;
    const isReadOnly =
      isReference(target) || (inner.name === 'slice' && declOf(target) && hasTrait('DerefMut', target, scope) !== true);
    if (isReadOnly || typeText(target).startsWith('dyn ')) return REFUSED;
    if (target !== type) return passing('', target);
    const fixed = local && !local.binding.mutable ? local.binding : undefined;
    // A closure that changes it would have to be `mut` too.
    const isCaptured =
      local &&
      repeatersOf(body, local, expr).some(
        (node) => node.kind === 'closure' && parentsIn(body).get(node)?.kind === 'let',
      );
    if (kind === 'shared' || fixed?.expansion || isCaptured) return REFUSED;
    return passing(borrow, type, '', fixed && { start: fixed.start, end: fixed.start, text: 'mut ' });
  }
  if (borrow || inner.name === 'slice') return passing(isReference(type) ? '' : borrow, peelReferences(type));
  const number = peelReferences(type);
  if (isNumeric(number)) {
    const stars = '*'.repeat(partsOf(type).filter(isReference).length);
    const target = inner.name === 'Widened' && nameOf(number) && nameOf(argOf(inner));
    return target && target !== nameOf(number)
      ? passing(`${target}::from(${stars}`, number, ')')
      : passing(stars, number);
  }
  if (!mustStay(body, expr) || hasTrait('Copy', type, scope) === true) return passing('', type);
  const isIterator = hasTrait('Iterator', type, scope) === true;
  if (nameOf(type) === '&mut') return isIterator ? passing('&mut *', type) : passing('&*', reference(argOf(type)));
  return inner.name === 'Iterable' && !isIterator ? passing('&', reference(type)) : REFUSED;
}

/** What is wanted of an expression, through any `?`, `unwrap` or `.0` after it. */
export function expectedOf(body: Body, chain: readonly Node[]): Type | undefined {
  const passesOn = (node: Node | undefined, part: Node | undefined): boolean =>
    node?.start === part?.start &&
    (node?.kind === 'try' ||
      node?.kind === 'field' ||
      (node?.kind === 'method' && /^(unwrap|expect|ok|map_err)/.test(node.name.text)));
  let index = chain.length - 1;
  while (index > 0 && passesOn(chain[index - 1], chain[index])) index--;
  return body.types.get(chain[index] as Node);
}
