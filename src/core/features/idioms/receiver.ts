import {
  argOf,
  type Body,
  type Con,
  con,
  convertsLosslessly,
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
  peelReferences,
  reference,
  type Scope,
  template,
  type Type,
  UNIT,
} from '../../eval';
import { both, type Truth } from '../../project/cfg';
import { type Binding, type Expr, macroCallOf, type Node } from '../../syntax/ast';
import type { Edit } from '../../syntax/edit';
import type { Span } from '../../syntax/span';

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

/** `lent`: behind a `&mut`, or in a collection, where it can be changed and not moved. */
type Holding =
  { readonly kind: 'temporary' | 'shared' | 'lent' } | { readonly kind: 'local'; readonly binding: Binding };

function holdingOf(body: Body, written: Expr): Holding {
  const expr = body.bare(written);
  const meaning = body.meanings.get(expr);
  if (meaning?.kind === 'local') return { kind: 'local', binding: meaning.local.binding };
  if (meaning?.kind === 'constant' && meaning.decl.entry.kind === 'static') return { kind: 'shared' };
  const base =
    expr.kind === 'field' || expr.kind === 'index'
      ? expr.base
      : expr.kind === 'unary' && expr.operator === '*' && expr.operand;
  if (!base) return { kind: 'temporary' };
  const through = nameOf(body.types.get(base) ?? UNIT);
  if (through.startsWith('&')) return { kind: through === '&' ? 'shared' : 'lent' };
  return holdingOf(body, base);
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
  const holding = holdingOf(body, expr);
  if (wanted.name === '&mut') {
    if (isReference(type)) return nameOf(type) === '&mut' ? passing('', argOf(type)) : REFUSED;
    const fixed = holding.kind === 'local' && !holding.binding.mutable ? holding.binding : undefined;
    if (holding.kind === 'shared' || fixed?.expansion) return REFUSED;
    return passing(borrow, type, '', fixed && { start: fixed.start, end: fixed.start, text: 'mut ' });
  }
  if (borrow || inner.name === 'slice') return passing(isReference(type) ? '' : borrow, peelReferences(type));
  const number = nameOf(type) === '&' && isNumeric(argOf(type)) ? argOf(type) : type;
  if (isNumeric(number)) {
    const star = number === type ? '' : '*';
    const target = inner.name === 'Widened' && nameOf(number) && nameOf(argOf(inner));
    return target && target !== nameOf(number)
      ? passing(`${target}::from(${star}`, number, ')')
      : passing(star, number);
  }
  const isStuck = holding.kind === 'shared' || holding.kind === 'lent' || body.bare(expr).kind === 'index';
  if (!isStuck || hasTrait('Copy', type, scope) === true) return passing('', type);
  return inner.name === 'Iterable' ? passing('&', reference(type)) : REFUSED;
}

/** Whether it is a value that would be dropped at the end of its statement. */
export function isTemporary({ body, expr }: Receiver): boolean {
  const type = expr && body?.types.get(expr);
  return (
    body !== undefined &&
    expr !== undefined &&
    type !== undefined &&
    !isOpen(type) &&
    !isReference(type) &&
    holdingOf(body, expr).kind === 'temporary' &&
    !/^(array|repeat|path)$/.test(macroCallOf(expr) ? '' : expr.kind)
  );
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
