import {
  type Body,
  descendantsOf,
  type Evaluated,
  fresh,
  holdsAtEveryWidth,
  isIterator,
  isNumeric,
  isReference,
  nameOf,
  partsOf,
  toolchainAt,
  type Type,
  typeText,
  usesIn,
} from '../../eval';
import { supports } from '../../project/toolchain';
import type { Expr, Node } from '../../syntax/ast';
import { contains } from '../../syntax/span';
import type { Target } from '../target/target';
import { literalOf } from '../target/written-number';
import { hasPlatformType, valuesUnderEveryGuess } from '../untyped';
import { placementRefusal } from './gate';
import { isLoose, type Occurrence, passageOf } from './passage';
import { type EditKind, isRefusal, type Operand, quote, type Refusal, valueOf } from './plan';

// What may be written out as its value. Anything that is not on these lists stays as it is.

const PLAIN_DATA = /^(bool|char|array|tuple|Option|Result|Ordering|FpCategory|Range\w*|#.*)$/;
const BORROWED_DATA = /^(&|str|slice)$/;
const HEAP_DATA = /^(Vec|String)$/;

export function isConstContext({ body, decl, parents }: Occurrence): boolean {
  const isConstFunction = decl?.item.kind === 'fnItem' && decl.item.isConst;
  return (
    body.isConst || isConstFunction || parents.some((parent) => parent.kind === 'block' && parent.flavor === 'const')
  );
}

/** A local or a static, which has an address of its own. */
function isStored(body: Body, node: Node): boolean {
  const meaning = body.meanings.get(node);
  return meaning?.kind === 'local' || (meaning?.kind === 'constant' && meaning.decl.entry.kind === 'static');
}

function isPlace(body: Body, written: Expr): boolean {
  const expr = body.bare(written);
  if (expr.kind === 'field' || expr.kind === 'index')
    return isPlace(body, expr.base) || isReference(body.types.get(expr.base) ?? fresh());
  return isStored(body, expr) || (expr.kind === 'unary' && expr.operator === '*');
}

/** Whether the code around a place does no more than read its value. */
function isOnlyRead({ body, expr, parents }: Occurrence): boolean {
  const isProjection = (node: Node): boolean =>
    node.kind === 'paren' ||
    body.expansions.has(node) ||
    node.kind === 'field' ||
    (node.kind === 'index' && contains(node.base, expr));
  const user = parents.findLast((node) => !isProjection(node));
  const takesReference = (pattern: Node): boolean =>
    descendantsOf(body, pattern).some(
      (node) => (node.kind === 'binding' && node.byReference) || node.kind === 'opaque',
    );
  switch (user?.kind) {
    case 'assign':
      return contains(user.right, expr);
    case 'method':
      return !contains(user.receiver, expr) || body.receivers.get(user)?.borrow === 'none';
    case 'match':
      return !user.arms.some((arm) => takesReference(arm.pattern));
    case 'let':
    case 'letCondition':
    case 'matches':
      return !takesReference(user.pattern);
    case 'tuple':
    case 'array':
    case 'call':
    case 'fieldValue':
      return (
        !parents.some((node) => node.kind === 'assign' && contains(node.left, expr)) &&
        !(user.kind === 'fieldValue' && user.isShorthand)
      );
    default:
      return /^(binary|unary|cast|index|range|repeat|block|statement|if|arm|for|loop|jump|closure|macro|struct|constItem|variant|constArgument|arrayType)$/.test(
        user?.kind ?? '',
      );
  }
}

function heapObjection(occurrence: Occurrence, { hasCapacity, type }: Evaluated): string | undefined {
  const { body, expr } = occurrence;
  const scope = body.scopeAt(expr);
  if (hasCapacity || /capacity/.test(body.scope.file.slice(body.root))) return 'its capacity would be lost';
  if (isConstContext(occurrence)) return `a \`${typeText(type)}\` cannot be written out in a constant`;
  if (toolchainAt(scope).lacksStd) return 'the crate is `no_std`';
  const isKept =
    isPlace(body, expr) || body.meanings.get(body.bare(expr))?.kind === 'constant' || partsOf(type).some(isReference);
  return isKept ? 'it would become a temporary' : undefined;
}

function objectionAt(occurrence: Occurrence, result: Evaluated): string | undefined {
  const { body, expr } = occurrence;
  const nodes = descendantsOf(body, expr);
  const has = (names: RegExp): boolean => partsOf(result.type).some((part) => names.test(nameOf(part)));
  const [changed] = usesIn(body).of(expr).written;
  if (changed) return `it may change or move \`${changed.binding.name.text}\``;
  if (nodes.some((node) => node.kind === 'item' && /^(impl|macro|macro_rules|mod|static)$/.test(node.entry.kind)))
    return 'it holds an item that other code may need';
  if (isPlace(body, expr) && !isOnlyRead(occurrence)) return 'it is a place that is borrowed or assigned';
  if (has(BORROWED_DATA) && nodes.some((node) => isStored(body, node))) return 'it borrows from a variable';
  const toolchain = toolchainAt(body.scopeAt(expr));
  if (/NaN|inf/.test(result.text) && has(/^f\d+$/) && !supports(toolchain, 43))
    return '`f64::NAN` and its kin need Rust 1.43';
  if (has(/^(Ordering|FpCategory)$/) && toolchain.edition === 2015) return 'it has no path in edition 2015';
  return has(HEAP_DATA) ? heapObjection(occurrence, result) : undefined;
}

function buildObjection(target: Target, result: Evaluated): string | undefined {
  if (result.isApproximate) return 'depends on the platform';
  if (literalOf(target)) return undefined;
  if (result.isConfigured) return 'may differ for another target or other features';
  if (isLoose(target)) return undefined;
  if (!holdsAtEveryWidth(target.subject, result)) return 'may depend on the pointer width';
  const isSame =
    !result.assumption ||
    (!hasPlatformType(target) && valuesUnderEveryGuess(target).every(({ text }) => text === result.text));
  return isSame ? undefined : `depends on a type that is not known: ${result.assumption.reason}`;
}

/** A value that may stand in its expression's place: the same in every build, with nothing lost. */
export function safeValue(operand: Operand, kind: EditKind): Evaluated | Refusal {
  const { target } = operand;
  const result = placementRefusal(target, kind) ?? valueOf(operand);
  if (isRefusal(result)) return result;
  const varies = buildObjection(target, result);
  if (varies) return { refusal: `The value of ${quote(target)} ${varies}.` };
  if (literalOf(target)) return result;
  const isListed = (part: Type): boolean =>
    isNumeric(part) || [PLAIN_DATA, BORROWED_DATA, HEAP_DATA].some((names) => names.test(nameOf(part)));
  const unlisted = partsOf(result.type).find((part) => !isListed(part));
  const noLiteral =
    unlisted &&
    (isIterator(unlisted)
      ? 'an iterator has no literal; collect it first'
      : `a \`${typeText(unlisted)}\` has no literal`);
  const reason =
    noLiteral ??
    (isLoose(target) ? [] : passageOf(target).occurrences).map((each) => objectionAt(each, result)).find(Boolean);
  return reason ? { refusal: `${quote(target)} cannot be replaced: ${reason}.` } : result;
}
