import { con, type Evaluated } from '../../eval';
import type { FloatFormat } from '../../numbers/float';
import { narrowestHolding } from '../../numbers/integer';
import { applyEdits, composed, type Edit, movingBy, replacing, writtenBy } from '../../syntax/edit';
import { codeTokens } from '../../syntax/lexer';
import { constantFor } from '../edits/float-constants';
import { admit } from '../edits/gate';
import { isRefusal, type Proposal, type Refusal } from '../edits/plan';
import { draftsFor } from '../edits/replace';
import { literalObjection } from '../edits/safe-values';
import { hasDefaultTypes, type Style, Unspellable, valueSource } from '../edits/value-source';
import { isTarget, rangeTarget, type Target } from '../selection/target';
import { tight } from '../../syntax/operands';
import type { Site } from './site';
import { filled, filledSpan, type Slot } from './slot';

/** A radix for the value, or the Rust that gave it. */
export type Form = number | { readonly rust: string };

export interface Insertion {
  readonly edits: readonly Edit[];
  readonly preview: string;
}

function valueSpellings(
  { scope, offset, expected }: Site,
  { value, type }: Evaluated,
  radix: number,
  needsType: boolean,
): string[] {
  const nameFor = (float: number, format: FloatFormat): string | undefined => {
    try {
      return constantFor(scope, offset, float, format);
    } catch (error) {
      // Clippy's objection to `3.14` is no reason to withhold a number that the user asked for.
      if (error instanceof Unspellable) return undefined;
      throw error;
    }
  };
  const levels: Style['suffixes'][] =
    needsType && !hasDefaultTypes(type) ? ['first', 'none', 'all'] : ['none', 'first', 'all'];
  // `u64::from(…)` takes several types, and `i32` is none of them.
  const unsigned = !expected && typeof value === 'bigint' && narrowestHolding(value, false);
  return [
    ...levels.map((suffixes) => valueSource(value, type, { radix, suffixes, nameFor })),
    ...(unsigned ? [valueSource(value, con(unsigned.name), { radix, suffixes: 'all' })] : []),
  ];
}

function spellingsFor(site: Site, result: Evaluated, form: Form, target?: Target): string[] {
  const parent = target?.parents.at(-1);
  if (typeof form === 'number') {
    // Where nothing else will tell the type, the one that was calculated in is kept.
    const isFree = parent?.kind === 'statement' || (parent?.kind === 'let' && !parent.type && !site.expected);
    return valueSpellings(site, result, form, isFree);
  }
  const isOperand = /^(binary|unary|cast|reference)$/.test(parent?.kind ?? '');
  // A constant argument needs braces.
  return [isOperand ? tight(form.rust) : form.rust, tight(form.rust), `{ ${form.rust} }`];
}

/** In a comment or a string, the text must not end it. */
function uncheckedEdit({ analysis }: Site, slot: Slot, text: string): Edit | Refusal {
  if (slot.reason) return { refusal: slot.reason };
  const edit = replacing(slot.span, text);
  const mayEnd = slot.kind === 'text' && !analysis.isProse && /["\\{}\n]|\*\/|\/\*/.test(text);
  const count = (source: string): number => codeTokens(source).length;
  const { text: source } = analysis.file;
  return mayEnd && count(source) > 0 && count(applyEdits(source, [edit])) !== count(source)
    ? { refusal: 'That would end the comment or string that the cursor is in.' }
    : edit;
}

/** Writes a result at every cursor, or at none. */
export function planInsertion(site: Site, result: Evaluated, form: Form): Insertion | Refusal {
  const objection =
    typeof form === 'number' && (result.assumption ? 'its type is not known' : literalObjection(result.type));
  if (objection) return { refusal: `The value cannot be written out: ${objection}.` };
  try {
    const [plain = ''] = spellingsFor(site, result, form);
    const values = new Map(
      site.slots.flatMap((slot) => (slot.kind === 'value' ? [[filled(slot), slot] as const] : [])),
    );
    const standIns = [...values.keys()];
    const moved = movingBy(standIns);
    const unchecked: Edit[] = [];
    for (const slot of site.slots.filter(({ kind }) => kind !== 'value')) {
      const edit = uncheckedEdit(site, slot, plain);
      if (isRefusal(edit)) return edit;
      unchecked.push({ ...edit, start: moved(edit.start), end: moved(edit.end) });
    }
    const proposals: Proposal[] = [];
    for (const { start, edit } of writtenBy(standIns)) {
      const target = rangeTarget(site.base, filledSpan({ ...(values.get(edit) as Slot), span: { start, end: start } }));
      if (!isTarget(target)) return { refusal: `Nothing can be inserted here: ${target.message}.` };
      const drafts = draftsFor(target, spellingsFor(site, result, form, target), { text: result.text });
      proposals.push({ target, kind: 'insertion', drafts });
    }
    const planned = admit(proposals);
    if (isRefusal(planned)) return planned;
    const edits = composed(standIns, site.base.file.text, [...planned.edits, ...unchecked]);
    return { edits, preview: planned.changes[0]?.preview ?? plain };
  } catch (error) {
    if (error instanceof Unspellable) return { refusal: `The value cannot be written out: ${error.message}.` };
    throw error;
  }
}
