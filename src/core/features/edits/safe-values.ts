import {
  type Body,
  descendantsOf,
  type Evaluated,
  type Fact,
  fresh,
  hasDestructor,
  holdsAtEveryWidth,
  isA,
  isFloat,
  isIterator,
  isNumeric,
  isPointer,
  isReference,
  nameOf,
  partsOf,
  tokensOf,
  toolchainAt,
  type Type,
  typeText,
  UNIT,
  usesIn,
} from '../../eval';
import { supports } from '../../project/toolchain';
import { lastSegment, type Node } from '../../syntax/ast';
import type { Target } from '../selection/target';
import { literalOf } from '../selection/written-number';
import { hasPlatformType, valuesUnderEveryGuess } from '../untyped';
import { placementRefusal } from './gate';
import { isConstContext, isLoose, type Occurrence, passageOf } from '../selection/passage';
import { isOnlyRead, isPlace, isStored } from './places';
import { type EditKind, isRefusal, type Operand, quote, type Refusal, valueOf } from './plan';

// What may be written out as its value. Anything else stays as it is.

function hasNameWith(body: Body, part: string): boolean {
  return tokensOf(body).some(({ kind, text }) => kind === 'word' && text.includes(part));
}

function heapObjection(occurrence: Occurrence, { hasCapacity, type }: Evaluated): string | undefined {
  const { body, expr } = occurrence;
  const scope = body.scopeAt(expr);
  if (hasCapacity || hasNameWith(body, 'capacity')) return 'its capacity would be lost';
  if (isConstContext(occurrence)) return `a \`${typeText(type)}\` cannot be written out in a constant`;
  if (toolchainAt(scope).lacksStd) return 'the crate is `no_std`';
  const isKept =
    isPlace(body, expr) || body.meanings.get(body.bare(expr))?.kind === 'constant' || partsOf(type).some(isReference);
  return isKept ? 'it would become a temporary' : undefined;
}

/** The lints for a null pointer, a zeroed value and broken UTF-8 see only literals. */
function invitesLint({ body, parents }: Occurrence, { type, text }: Evaluated): boolean {
  const user = parents.findLast((node) => node.kind !== 'paren');
  const isReinterpreted =
    user?.kind === 'cast'
      ? isPointer(body.types.get(user) ?? UNIT)
      : user?.kind === 'call' && user.callee.kind === 'path' && lastSegment(user.callee).name === 'transmute';
  const isBinary =
    partsOf(type).some((part) => nameOf(part) === 'u8') && text.split(/\D+/).some((byte) => Number(byte) > 127);
  return (isReinterpreted && text === '0') || (isBinary && hasNameWith(body, 'from_utf8_unchecked'));
}

function objectionAt(occurrence: Occurrence, result: Evaluated): string | undefined {
  const { body, expr } = occurrence;
  const nodes = descendantsOf(body, expr);
  const has = (fact: Fact): boolean => partsOf(result.type).some((part) => isA(part, fact));
  const [changed] = usesIn(body).of(expr).written;
  if (changed) return `it may change or move \`${changed.binding.name.text}\``;
  if (nodes.some((node) => node.kind === 'item' && /^(impl|macro|macro_rules|mod|static)$/.test(node.entry.kind)))
    return 'it holds an item that other code may need';
  if (isPlace(body, expr) && !isOnlyRead(occurrence)) return 'it is a place that is borrowed or assigned';
  if (has('borrowed') && nodes.some((node) => isStored(body, node))) return 'it borrows from a variable';
  const isDropped = (node: Node): boolean =>
    body.meanings.get(node)?.kind === 'constant' && hasDestructor(body.types.get(node) ?? fresh());
  if (!body.isConst && nodes.some(isDropped)) return 'a constant in it has a destructor, which runs at each use';
  if (invitesLint(occurrence, result)) return 'rustc would then see undefined behaviour in the code around it';
  const toolchain = toolchainAt(body.scopeAt(expr));
  if (/NaN|inf/.test(result.text) && partsOf(result.type).some(isFloat) && !supports(toolchain, 43))
    return '`f64::NAN` and its kin need Rust 1.43';
  if (has('fieldlessEnum') && toolchain.edition === 2015) return 'it has no path in edition 2015';
  return has('heap') ? heapObjection(occurrence, result) : undefined;
}

function buildObjection(target: Target, result: Evaluated): string | undefined {
  if (result.isApproximate) return 'depends on the platform';
  if (literalOf(target)) return undefined;
  if (result.isConfigured === 'last-build') return 'comes from a build script, and may differ in the next build';
  if (result.isConfigured) return 'may differ for another target or other features';
  if (isLoose(target)) return undefined;
  if (!holdsAtEveryWidth(target.subject, result)) return 'may depend on the pointer width or the target';
  const isSame =
    !result.assumption ||
    (!hasPlatformType(target) && valuesUnderEveryGuess(target).every(({ text }) => text === result.text));
  return isSame ? undefined : `depends on a type that is not known: ${result.assumption.reason}`;
}

/** Why the values of a type cannot be written out. */
export function literalObjection(type: Type): string | undefined {
  const unlisted = partsOf(type).find((part) => !isNumeric(part) && !isA(part, 'literal'));
  if (!unlisted) return undefined;
  return isIterator(unlisted)
    ? 'an iterator has no literal; collect it first'
    : `a \`${typeText(unlisted)}\` has no literal`;
}

/** A value that may stand in its expression's place: the same in every build, with nothing lost. */
export function safeValue(operand: Operand, kind: EditKind): Evaluated | Refusal {
  const { target } = operand;
  const result = placementRefusal(target, kind) ?? valueOf(operand);
  if (isRefusal(result)) return result;
  const varies = buildObjection(target, result);
  if (varies) return { refusal: `The value of ${quote(target)} ${varies}.` };
  if (literalOf(target)) return result;
  const reason =
    literalObjection(result.type) ??
    (isLoose(target) ? [] : passageOf(target).occurrences).map((each) => objectionAt(each, result)).find(Boolean);
  return reason ? { refusal: `${quote(target)} cannot be replaced: ${reason}.` } : result;
}
