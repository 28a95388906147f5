import {
  type Analysis,
  bodyOf,
  type Decl,
  discriminantBody,
  evaluateNow,
  isNumeric,
  type Missing,
  type Scope,
  type Subject,
  typeText,
  variantNodes,
  variantSubject,
} from '../eval';
import { STEP_BUDGETS } from '../numbers/limits';
import { showInRadix } from '../numbers/radix';
import { wordsIn } from '../syntax/lexer';
import { isContainer } from '../syntax/source-file';
import { firstEndingAfter, type Span } from '../syntax/span';
import { radixOf } from './edits/replace-with-value';
import { missingOf } from './target/evaluate';
import { constantTarget } from './target/target';
import { literalIn, operandRadix } from './target/written-number';

export interface Hint {
  readonly offset: number;
  readonly label: string;
  readonly tooltip: string;
}

/** Inlay hints of all extensions share about this many characters a line. */
const LONGEST_LABEL = 43;

class Collector {
  readonly hints: Hint[] = [];
  readonly missing: Missing[] = [];

  constructor(private readonly range: Span) {}

  private add(offset: number, subject: Subject, radix: () => number): void {
    if (offset < this.range.start || offset > this.range.end) return;
    const result = evaluateNow(subject, STEP_BUDGETS.hover);
    const missing = missingOf(result);
    if (missing) this.missing.push(missing);
    if (
      result.kind !== 'value' ||
      result.assumption ||
      !(isNumeric(result.type) || /^(bool|char)$/.test(result.type.name))
    )
      return;
    const { value } = result;
    const texts = typeof value === 'bigint' ? [showInRadix(value, radix()), showInRadix(value, 16)] : [result.text];
    const text = texts.find((each) => each.length + 2 <= LONGEST_LABEL) ?? result.text;
    this.hints.push({
      offset,
      label: `${result.isApproximate ? '≈' : '='} ${text}`,
      tooltip: `${result.text} (${typeText(result.type)})`,
    });
  }

  private addVariants(decl: Decl): void {
    const variants = variantNodes(decl);
    // The numbers of an enum that never mentions one are of no interest.
    const isNumbered =
      variants.some((variant) => variant.discriminant) || decl.attributes.some(({ path }) => path === 'repr');
    if (!isNumbered) return;
    for (let index = firstEndingAfter(variants, this.range.start - 1); index < variants.length; index++) {
      const variant = variants[index];
      if (!variant || variant.start > this.range.end) break;
      if (literalIn(variant.discriminant)) continue;
      this.add(variant.end, variantSubject(decl, index), () => {
        const anchor = discriminantBody(
          decl,
          variants.findLastIndex((each, at) => at <= index && each.discriminant),
        );
        return anchor ? operandRadix(anchor.root, anchor) : 10;
      });
    }
  }

  private addItem(decl: Decl): void {
    const { entry, scope } = decl;
    if (isContainer(entry)) return this.addScope(decl.inner);
    if (entry.kind === 'enum') return this.addVariants(decl);
    if (entry.kind === 'const' || entry.kind === 'static') {
      const target = decl.item.kind === 'constItem' && !literalIn(decl.item.value) ? constantTarget(decl) : undefined;
      if (target?.expr) this.add(target.end, target.subject, () => radixOf(target));
    }
    const words = entry.kind === 'fn' ? wordsIn(scope.file.text, { start: entry.brace, end: entry.end }) : undefined;
    const mayNestItems = ['const', 'static', 'enum'].some((word) => words?.has(word));
    for (const {
      scope: { parts },
    } of (mayNestItems && bodyOf(decl)?.scopes) || [])
      if (parts.items && !parts.items.file.expansion) this.addScope(parts.items);
  }

  addScope(scope: Scope): void {
    for (let index = firstEndingAfter(scope.entries, this.range.start - 1); index < scope.entries.length; index++) {
      const entry = scope.entries[index];
      if (!entry || entry.start > this.range.end) break;
      this.addItem(scope.declare(entry));
    }
  }
}

/** The values of the computed constants in a range. Nothing outside it is parsed unless they need it. */
export function inlayHints(analysis: Analysis, range: Span): { hints: readonly Hint[]; missing: readonly Missing[] } {
  const collector = new Collector(range);
  collector.addScope(analysis.root);
  return collector;
}
