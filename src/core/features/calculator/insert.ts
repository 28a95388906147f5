import { type Evaluated, toolchainAt } from '../../eval';
import type { FloatFormat } from '../../numbers/float';
import { applyEdits, composed, type Edit, replacing, writtenBy } from '../../syntax/edit';
import { codeTokens } from '../../syntax/lexer';
import { constantFor } from '../edits/float-constants';
import { admit } from '../edits/gate';
import { isRefusal, type Proposal, type Refusal } from '../edits/plan';
import { draftsFor } from '../edits/replace';
import { literalObjection } from '../edits/safe-values';
import { hasDefaultTypes, type Style, Unspellable, valueSource } from '../edits/value-source';
import { isTarget, rangeTarget, type Target } from '../target/target';
import { tight } from '../../syntax/operands';
import type { Site } from './site';
import { filled, filledSpan, type Slot } from './slot';

/** A radix for the value, or the Rust that gave it. */
export type Form = number | { readonly rust: string };

export interface Insertion {
  readonly edits: readonly Edit[];
  readonly preview: string;
  /** The code around it is not understood. */
  readonly isUnchecked: boolean;
}

function valueSpellings({ scope, offset }: Site, result: Evaluated, radix: number, needsType: boolean): string[] {
  const nameFor = (value: number, format: FloatFormat): string | undefined => {
    try {
      return constantFor(scope, offset, value, format);
    } catch (error) {
      // Clippy's objection to `3.14` is no reason to withhold a number that the user asked for.
      if (error instanceof Unspellable) return undefined;
      throw error;
    }
  };
  const levels: Style['suffixes'][] =
    needsType && !hasDefaultTypes(result.type) ? ['first', 'none'] : ['none', 'first'];
  return [...levels, 'all' as const].map((suffixes) =>
    valueSource(result.value, result.type, {
      radix,
      suffixes,
      nameFor: toolchainAt(scope).edition === 2015 ? undefined : nameFor,
    }),
  );
}

function spellingsFor(site: Site, result: Evaluated, form: Form, target?: Target): string[] {
  const parent = target?.parents.at(-1);
  if (typeof form === 'number') {
    // Where nothing else will tell the type, the one that was calculated in is kept.
    const isFree = parent?.kind === 'statement' || (parent?.kind === 'let' && !parent.type && !site.expected);
    return valueSpellings(site, result, form, isFree);
  }
  const isOperand = /^(binary|unary|cast|reference)$/.test(parent?.kind ?? '');
  const bare = isOperand ? tight(form.rust) : form.rust;
  // The expression needs its type too where the place gives none, and a constant argument needs braces.
  return [bare, tight(form.rust), `{ ${form.rust} }`];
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
    const others = site.slots.flatMap((slot) => (slot.kind === 'value' ? [] : uncheckedEdit(site, slot, plain)));
    const refusal = others.find(isRefusal);
    if (refusal) return refusal;
    const slots = new Map(site.slots.flatMap((slot) => (slot.kind === 'value' ? [[filled(slot), slot] as const] : [])));
    const first = [...(others as Edit[]), ...slots.keys()];
    const isUnchecked = site.slots.some(({ kind }) => kind === 'unread');
    if (slots.size === 0) return { edits: first, preview: plain, isUnchecked };
    const base = site.analysis.edited(first);
    const proposals: Proposal[] = [];
    for (const { start, edit } of writtenBy(first)) {
      const slot = slots.get(edit);
      const target = slot && rangeTarget(base, filledSpan({ ...slot, span: { start, end: start } }));
      if (target && !isTarget(target)) return { refusal: `Nothing can be inserted here: ${target.message}.` };
      if (!target) continue;
      const drafts = draftsFor(target, spellingsFor(site, result, form, target), { text: result.text });
      proposals.push({ target, kind: 'insertion', drafts });
    }
    const planned = admit(proposals);
    if (isRefusal(planned)) return planned;
    return {
      edits: composed(first, base.file.text, planned.edits),
      preview: planned.changes[0]?.preview ?? plain,
      isUnchecked,
    };
  } catch (error) {
    if (error instanceof Unspellable) return { refusal: `The value cannot be written out: ${error.message}.` };
    throw error;
  }
}
