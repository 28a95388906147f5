import { argOf, hasTrait, nameOf, partsOf, peelReferences, typeText } from '../../eval';
import type { Truth } from '../../project/cfg';
import type { Edit } from '../../syntax/edit';
import { type Spot, withoutPrinting } from './fit';
import { isTemporary } from './holding';
import { type Idiom, type IdiomForm, wholeSnippet } from './idiom';
import { withFreeItems, withFreeLocals } from './naming';
import { handoverFor, type Receiver } from './receiver';
import { atDefaults, choosing, escaped, firstChoices, SELECTION } from './snippet';

/** An idiom applied to an expression. */
export interface Application {
  /** Whether the expression's type is known to fit. */
  readonly truth: Truth;
  /** What stands in the expression's place is these around its text, in snippet syntax. */
  readonly before: string;
  readonly text: string;
  readonly after: string;
  /** Items for the module, indented with tabs. */
  readonly items: string;
  readonly edit?: Edit;
}

/** Its result borrows from what it is given. */
const BORROWING = /-> .*&|chunks?::<|cast_slice|chunks_exact|\.get\(/;
const TIGHT = /^(path|literal|paren|tuple|array|repeat|field|index|call|method|try|macro|matches)$/;

/** Takes the length from the array that is expected, and unwraps the result if that is all that is. */
function forExpected(snippet: string, { unwraps }: Idiom, { expected }: Receiver, following: string): string {
  const array = expected && partsOf(expected).find((part) => nameOf(part) === 'array' && nameOf(argOf(part, 1)));
  if (!array) return snippet;
  const sized = snippet.replace(/(\$\{\d:)\d+\}/, `$1${typeText(argOf(array, 1))}}`);
  return unwraps && peelReferences(expected) === array && !/^\s*[?.]/.test(following)
    ? `${sized}\${9:.unwrap()}`
    : sized;
}

/** `form` is fitted to the crate already. `following` is the text after the idiom's place. */
export function applied(idiom: Idiom, form: IdiomForm, receiver: Receiver, spot: Spot, following: string): Application {
  const { scope } = spot;
  const handover = handoverFor(idiom.receiver ?? 'T', firstChoices(form.body), receiver, scope);
  const chosen = { ...form, body: choosing(form.body, handover.choice) };
  const named = idiom.kind === 'item' && handover.truth ? withFreeItems(chosen, spot, true) : undefined;
  const use = withFreeLocals(
    form.call?.replace('NAME', named?.name ?? '') ?? chosen.body.replace(SELECTION, 'RECEIVER'),
    spot,
  );
  const type = receiver.expr && receiver.body?.types.get(receiver.expr);
  const prints = !type || hasTrait('Debug', peelReferences(type), scope) !== false;
  const [before = '', after = ''] = forExpected(prints ? use : withoutPrinting(use), idiom, receiver, following).split(
    'RECEIVER',
  );
  const isBound =
    /=\s*$/.test(scope.file.text.slice(Math.max(0, receiver.start - 80), receiver.start)) && /^\s*;/.test(following);
  const keepsBorrow = /\blet [^=]*= $/.test(before) || (isBound && BORROWING.test(form.body));
  const dangles =
    keepsBorrow && /^(\[T\]|&|\[Choice\])/.test(idiom.receiver ?? '') && isTemporary(receiver.body, receiver.expr);

  // A method borrows its receiver by itself.
  const isPassed = idiom.kind === 'item' || (before.endsWith('(') && /^[,)]/.test(after));
  const [opening, closing] = isPassed ? [before + handover.before, handover.after + after] : [before, after];
  const isArgument = opening.endsWith('(') && /^[,)]/.test(closing);
  const { expr, text } = receiver;
  const bare = isArgument && expr?.kind === 'paren' ? text.slice(1, -1) : text;
  return {
    truth: !dangles && handover.truth,
    before: opening,
    text: isArgument || !expr || TIGHT.test(expr.kind) ? bare : `(${text})`,
    after: closing,
    items: named ? atDefaults([named.helper, named.body].filter(Boolean).join('\n\n')) : '',
    edit: handover.edit,
  };
}

/** The receiver's text in a snippet. The editor will indent its later lines as far as its first. */
export function receiverSnippet({ before, text, after }: Application, indent: string): string {
  return before + escaped(text.replaceAll(`\n${indent}`, '\n')) + after;
}

/** An idiom that stands on its own, with its tab stops. */
export function standalone(idiom: Idiom, form: IdiomForm, spot: Spot): string {
  return idiom.kind === 'item' ? wholeSnippet(withFreeItems(form, spot, false)) : withFreeLocals(form.body, spot);
}
