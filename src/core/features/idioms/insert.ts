import { type Analysis, lowerType, type Scope, surroundingsOf } from '../../eval';
import { memoized } from '../../memo';
import { type Edit, indentAt, replacing } from '../../syntax/edit';
import type { Span } from '../../syntax/span';
import { itemEdit, itemPlace } from '../edits/helper';
import { isRefusal, type Refusal, shortened } from '../edits/plan';
import { isTarget, rangeTarget, trimmed } from '../target/target';
import { applied, receiverSnippet, standalone } from './apply';
import { fittedForm, type Spot } from './fit';
import type { Idiom } from './idiom';
import type { Receiver } from './receiver';

/** What is put into a document, as one undo step. */
export interface Insertion {
  /** Their texts are in snippet syntax. */
  readonly snippets: readonly Edit[];
  /** Plain text, indented already. */
  readonly edits: readonly Edit[];
  readonly warning?: string;
}

export function spotAt(analysis: Analysis, span: Span): Spot {
  const { scope, chain } = surroundingsOf(analysis, { start: span.start, end: Math.max(span.end, span.start + 1) });
  return { scope, chain, offset: span.start };
}

/** A selection that is an expression. Where it stands in no function, nothing is known of its type. */
function receiverIn(analysis: Analysis, selection: Span, { chain }: Spot): Receiver | undefined {
  const isInSignature = chain[0]?.kind === 'fnItem' && chain[1]?.kind !== 'block';
  const found = selection.start < selection.end && !isInSignature ? rangeTarget(analysis, selection) : undefined;
  if (!isTarget(found) || !found.expr || !/^(tree|unread)$/.test(found.placement)) return undefined;
  const span = trimmed(analysis.file.text, selection) ?? selection;
  if (found.start > span.start) return undefined;
  const body = found.placement === 'tree' ? found.subject.body : undefined;
  const user = found.parents.at(-1);
  const expected = body && user?.kind === 'let' && user.type ? lowerType(user.type, body.scopeAt(user)) : undefined;
  return { ...span, text: analysis.file.slice(span), expr: found.expr, body, expected };
}

function definition(analysis: Analysis, offset: number, idiom: Idiom): Insertion | Refusal {
  const { scope, offset: at, before, after } = itemPlace(analysis.root, offset);
  const spot = { scope, offset: at, chain: [] };
  const form = fittedForm(idiom, spot);
  return isRefusal(form)
    ? form
    : { snippets: [{ start: at, end: at, text: `${before}${standalone(idiom, form, spot)}$0${after}` }], edits: [] };
}

/** An idiom applied to each selected expression. Without one, an item is only defined. */
export function planInsertion(analysis: Analysis, selections: readonly Span[], idiom: Idiom): Insertion | Refusal {
  const { text } = analysis.file;
  const first = selections[0]?.start ?? 0;
  const [snippets, edits]: [Edit[], Map<string, Edit>] = [[], new Map<string, Edit>()];
  const itemsOf = memoized((_: Scope) => new Set<string>());
  for (const selection of selections.toSorted((a, b) => a.start - b.start)) {
    const spot = spotAt(analysis, selection);
    const selected =
      selection.start < selection.end ? { ...selection, text: analysis.file.slice(selection) } : undefined;
    if (selected && /(?<!\.)\.\s*$/.test(text.slice(Math.max(0, selected.start - 80), selected.start)))
      return {
        refusal: `\`${shortened(selected.text)}\` is only the end of an expression. Select it from its beginning.`,
      };
    const receiver = receiverIn(analysis, selection, spot) ?? (idiom.kind === 'item' ? undefined : selected);
    if (idiom.kind === 'item' && !(receiver && idiom.receiver)) return definition(analysis, first, idiom);
    const form = fittedForm(idiom, spot);
    if (isRefusal(form)) return form;
    const use = receiver && applied(idiom, form, receiver, spot, text.slice(receiver.end, receiver.end + 40));
    if (use?.truth === false && idiom.kind === 'item')
      return {
        ...definition(analysis, first, idiom),
        warning: `\`${shortened(receiver?.text ?? '')}\` is not what this idiom takes, so it was defined and not called.`,
      };
    if (!use) {
      snippets.push(replacing(selection, standalone(idiom, form, spot)));
      continue;
    }
    const field = spot.chain.findLast((node) => node.kind === 'fieldValue');
    const label = field?.isShorthand ? `${field.name}: ` : '';
    snippets.push(replacing(receiver, label + receiverSnippet(use, indentAt(text, receiver.start))));
    const added = itemsOf(spot.scope.module);
    if (use.items && added.size > 0 && !added.has(use.items))
      return { refusal: 'These selections need different forms of the idiom. Take them one at a time.' };
    const items = use.items && !added.has(use.items) ? itemEdit(spot.scope, spot.offset, use.items) : undefined;
    if (items) added.add(use.items);
    for (const edit of [items, use.edit]) if (edit) edits.set(JSON.stringify(edit), edit);
  }
  return { snippets, edits: [...edits.values()] };
}
