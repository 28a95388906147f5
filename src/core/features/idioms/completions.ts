import { keptForQuestion } from '../../questions';
import { type Edit, indentAt, replacing } from '../../syntax/edit';
import { tokenize } from '../../syntax/lexer';
import { itemEdit } from '../edits/helper';
import { isRefusal, shortened } from '../edits/plan';
import { keepingComments } from '../edits/replace';
import { applied, receiverSnippet, standalone } from './apply';
import { fittedForm, type Spot } from './fit';
import type { Idiom, IdiomForm } from './idiom';
import type { Receiver } from './receiver';
import { atDefaults } from './snippet';
import type { Typing } from './typing';

export interface Completion {
  readonly idiom: Idiom;
  /** What replaces the typed word, in snippet syntax. */
  readonly snippet: string;
  /** All before the word. */
  readonly edits: readonly Edit[];
  /** All the code that it writes, for showing. */
  readonly code: string;
  /** The receiver's type is not known to fit. */
  readonly isGuess?: boolean;
  /** A string in the snippet has lines that must not be indented. */
  readonly keepsWhitespace?: boolean;
  /** Why it cannot be used here. It then inserts nothing. */
  readonly refusal?: string;
}

function postfix(idiom: Idiom, form: IdiomForm, { word, spot, call }: Typing, receiver: Receiver): Completion[] {
  const { text } = spot.scope.file;
  const use = applied(idiom, form, receiver, spot, text.slice(call?.end, (call?.end ?? 0) + 40));
  if (!use.truth) return [];
  const staysInPlace = use.before === '' && use.after.startsWith('.');
  const keepsWhitespace =
    !staysInPlace && tokenize(text, receiver).some((token) => token.kind === 'string' && token.text.includes('\n'));
  // A comment between the receiver and the dot stays, in front.
  const removal = keepingComments(text, replacing({ start: receiver.start, end: word.start }, receiver.text));
  const edits = [
    ...(use.items ? [itemEdit(spot.scope, spot.offset, use.items)] : []),
    ...(use.edit ? [use.edit] : []),
    ...(staysInPlace ? [] : [{ ...removal, text: removal.text.slice(0, -receiver.text.length) }]),
  ];
  const snippet = staysInPlace
    ? use.after.slice(1)
    : receiverSnippet(use, keepsWhitespace ? '' : indentAt(text, receiver.start));
  const shown = atDefaults(use.before) + shortened(use.text) + atDefaults(use.after);
  return [
    {
      idiom,
      snippet,
      edits,
      keepsWhitespace,
      isGuess: use.truth !== true,
      code: [shown, use.items].filter(Boolean).join('\n\n'),
    },
  ];
}

/** In a constant, only a plain call of a method may be. */
function runsIn(idiom: Idiom, form: IdiomForm, { chain: [item, ...inner] }: Spot): boolean {
  const isConst = item?.kind === 'constItem' || (item?.kind === 'fnItem' && item.isConst);
  return (
    !isConst ||
    inner.some(({ kind }) => kind === 'closure') ||
    (idiom.kind === 'expression' && /^\S.*_chunks?::<[^>]*>\(\)$/.test(form.body))
  );
}

/** The idioms that may stand where the user types. `receiver` is given after a dot. */
export function completionsFor(typing: Typing, receiver: Receiver | undefined, idioms: readonly Idiom[]): Completion[] {
  const { spot, kinds } = typing;
  const completionOf = (idiom: Idiom): Completion[] => {
    if (!kinds.includes(idiom.kind) || (receiver && !idiom.receiver)) return [];
    const form = fittedForm(idiom, spot);
    if (isRefusal(form)) return receiver || idiom.library ? [] : [{ idiom, snippet: '', edits: [], code: '', ...form }];
    if ((receiver || idiom.kind !== 'item') && !runsIn(idiom, form, spot)) return [];
    if (receiver) return postfix(idiom, form, typing, receiver);
    const snippet = standalone(idiom, form, spot);
    return [{ idiom, snippet, edits: [], code: atDefaults(snippet) }];
  };
  return idioms.flatMap((idiom) => keptForQuestion(typing, idiom.id, () => completionOf(idiom)));
}
