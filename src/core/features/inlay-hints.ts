import {
  type Analysis,
  bodyOf,
  conditionsAround,
  type Decl,
  dependsOnBuild,
  discriminantBody,
  evaluate,
  expressionSubject,
  flagBits,
  isNumeric,
  isOneOf,
  isSequence,
  macroMeaning,
  type Missing,
  peelReferences,
  type Scope,
  type Subject,
  typeText,
  variantNodes,
  variantSubject,
} from '../eval';
import { append } from '../collections';
import { STEP_BUDGETS } from '../numbers/limits';
import { forReading, showInRadix } from '../numbers/radix';
import { macroCallOf, type Node } from '../syntax/ast';
import type { Expansion } from '../syntax/expansion';
import { isContainer } from '../syntax/source-file';
import { firstEndingAfter, type Span } from '../syntax/span';
import { visit } from '../syntax/walk';
import { flagNames } from './flag-names';
import { caveatNotes } from './messages';
import { missingOf } from './selection/evaluate';
import { literalIn } from './selection/written-number';
import { hintRadix } from './selection/written-radix';

export interface Hint {
  readonly offset: number;
  readonly label: string;
  readonly tooltip: string;
}

/** Inlay hints of all extensions share about this many characters a line. */
const LONGEST_LABEL = 43;

/** Where in the document something stands. What a macro's call did not write stands nowhere. */
function writtenSpan(span: Span): Span | undefined {
  return span.expansion ? (span.expansion as Expansion).writtenAt(span) : span;
}

class Collector {
  readonly hints: Hint[] = [];
  readonly missing: Missing[] = [];

  /** With `isSettled`, the build is already the one that compiles the range. */
  constructor(
    private readonly range: Span,
    private readonly isSettled = false,
  ) {}

  /** Puts a hint after some code of an item. */
  private add(decl: Decl, after: Span, subject: () => Subject | undefined, radix: () => number): void {
    const offset = writtenSpan(after)?.end ?? -1;
    if (offset < this.range.start || offset > this.range.end) return;
    const { analysis } = decl.scope;
    const compiling = this.isSettled ? analysis : analysis.under(conditionsAround(decl.inner));
    if (compiling !== analysis) {
      const other = new Collector({ start: offset, end: offset }, true);
      other.addScope(compiling.root);
      this.hints.push(...other.hints);
      this.missing.push(...other.missing);
      return;
    }
    const found = subject();
    // A table would take long, and get no hint.
    if (!found || isSequence(peelReferences(found.type))) return;
    const result = evaluate(found, STEP_BUDGETS.hover);
    const missing = missingOf(result);
    if (missing) this.missing.push(missing);
    if (
      result.kind !== 'value' ||
      result.assumption ||
      !(isNumeric(result.type) || result.discriminant?.flags || isOneOf(result.type, 'bool', 'char'))
    )
      return;
    const value = result.discriminant?.flags ? result.discriminant.value : result.value;
    const numbers = typeof value === 'bigint' ? [forReading(value, radix()), showInRadix(value, 16)] : [];
    const texts = [flagNames(result, analysis) ?? [], numbers].flat();
    const text = texts.find((each) => each.length + 2 <= LONGEST_LABEL) ?? result.text;
    this.hints.push({
      offset,
      label: `${result.isApproximate ? '≈' : '='} ${text}`,
      tooltip: [
        `${result.text} (${typeText(result.type)})`,
        ...(dependsOnBuild(result) ? caveatNotes(result, analysis) : []),
      ]
        .join('\n')
        .replaceAll('`', ''),
    });
  }

  private addVariants(decl: Decl): void {
    const variants = variantNodes(decl);
    // The numbers of an enum that never mentions one are of no interest.
    const isNumbered =
      variants.some((variant) => variant.discriminant) || decl.attributes.some(({ path }) => path === 'repr');
    if (!isNumbered) return;
    for (const [index, variant] of this.within(variants)) {
      if (literalIn(variant.discriminant)) continue;
      this.add(
        decl,
        variant.expansion ? (variant.discriminant ?? variant.name) : variant,
        () => variantSubject(decl, index),
        () => {
          const anchor = discriminantBody(
            decl,
            variants.findLastIndex((each, at) => at <= index && each.discriminant),
          );
          return anchor ? hintRadix(anchor.root, anchor, '') : 10;
        },
      );
    }
  }

  private addConstant(decl: Decl): void {
    const flag = flagBits(decl);
    const value = flag ?? (decl.item.kind === 'constItem' ? decl.item.value : undefined);
    if (!value || literalIn(value)) return;
    const subject = (): Subject | undefined => {
      const body = bodyOf(decl);
      return body && expressionSubject(body, flag ?? body.root);
    };
    this.add(decl, value, subject, () => hintRadix(value, bodyOf(decl), flag ? 'FLAG' : decl.entry.name));
  }

  /** Only a call with a `=` in it can have given a constant its value. */
  private addCall({ entry, scope }: Decl): void {
    const meaning = scope.file.slice(entry).includes('=') ? macroMeaning(scope, entry) : undefined;
    if (meaning?.kind === 'expanded' && meaning.scope.file.expansion) this.addScope(meaning.scope);
  }

  private addItem(decl: Decl): void {
    const { entry, scope } = decl;
    if (isContainer(entry)) return this.addScope(decl.inner);
    if (entry.kind === 'enum') return this.addVariants(decl);
    if (entry.kind === 'macro') return this.addCall(decl);
    if (entry.kind === 'const' || entry.kind === 'static') this.addConstant(decl);
    const mayNestItems =
      entry.kind === 'fn' && /\b(const|static|enum)\b/.test(scope.file.text.slice(entry.brace, entry.end));
    if (mayNestItems) this.addNested(decl.item, decl.inner);
  }

  /** The items within a function need nothing that is inferred there. */
  private addNested(root: Node, scope: Scope): void {
    visit(root, (node) => {
      const items = node.kind === 'block' && node !== root ? scope.itemsOf(node) : undefined;
      if (items) {
        this.addScope(items);
        this.addNested(node, items);
        return false;
      }
      const call = macroCallOf(node);
      return !call || (scope.file.slice(call).includes('{') && macroMeaning(scope, call).kind !== 'expanded');
    });
  }

  /** Those that may reach into the range, with their indexes. */
  private *within<Part extends Span>(parts: readonly Part[]): Generator<[number, Part]> {
    const { start, end } = this.range;
    const isExpanded = parts[0]?.expansion !== undefined;
    for (let index = isExpanded ? 0 : firstEndingAfter(parts, start - 1), part; (part = parts[index]); index++) {
      const written = writtenSpan(part);
      if (!written || (written.start <= end && written.end >= start)) yield [index, part];
      else if (!isExpanded) return;
    }
  }

  addScope(scope: Scope): void {
    for (const [, entry] of this.within(scope.entries)) this.addItem(scope.declare(entry));
  }
}

/** The values of the computed constants in a range. Nothing outside it is parsed unless they need it. */
export function inlayHints(analysis: Analysis, range: Span): { hints: readonly Hint[]; missing: readonly Missing[] } {
  const collector = new Collector(range);
  collector.addScope(analysis.root);
  // A macro may use one expression several times, and to different ends.
  const byOffset = new Map<number, Hint[]>();
  for (const hint of collector.hints) append(byOffset, hint.offset, hint);
  const agreed = [...byOffset.values()].flatMap((all) =>
    all.every(({ label }) => label === all[0]?.label) ? all.slice(0, 1) : [],
  );
  return { hints: agreed.sort((a, b) => a.offset - b.offset), missing: collector.missing };
}
