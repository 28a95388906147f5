import * as vscode from 'vscode';
import type { Analysis, Problem } from '../../core/eval';
import { isRefusal, type Refusal } from '../../core/features/edits/plan';
import { fittedForm } from '../../core/features/idioms/fit';
import { type Idiom, type IdiomForm, OLDEST_MINOR, wholeSnippet } from '../../core/features/idioms/idiom';
import { type Insertion, planInsertion, spotAt } from '../../core/features/idioms/insert';
import { searchIdioms } from '../../core/features/idioms/search';
import { atDefaults, escaped } from '../../core/features/idioms/snippet';
import { limited } from '../../core/features/target/target';
import type { Edit } from '../../core/syntax/edit';
import type { Span } from '../../core/syntax/span';
import { isReadOnly, READ_ONLY, STALE } from '../apply';
import { type Documents, rangeOf } from '../documents';
import { CANCELLED, type CommandResult, refuse, succeed } from '../messages';
import { IdiomPreview } from './idiom-preview';
import { argumentsOf, placeOf } from './invocation';
import { type Choice, heading, livePick, problemRow } from './live-pick';

/** Each idiom that is worth listing, as it would be written here. */
type Offers = ReadonlyMap<Idiom, IdiomForm | Refusal>;

function versionNote(idiom: Idiom, form: IdiomForm): string {
  if (form.minor < idiom.forms[0].minor) return 'older form, for the Rust that your crate asks for';
  return form.minor > OLDEST_MINOR ? `Rust 1.${form.minor}` : '';
}

function rowFor(idiom: Idiom, form: IdiomForm | Refusal): Choice<Idiom> {
  if (isRefusal(form))
    return { label: `$(circle-slash) ${idiom.title}`, description: idiom.id, detail: form.refusal.replaceAll('`', '') };
  return {
    label: idiom.title,
    description: [idiom.id, versionNote(idiom, form)].filter(Boolean).join(' · '),
    detail: `Failure: ${idiom.fails.replaceAll('`', '')}`,
    value: idiom,
  };
}

async function pickIdiom(offers: Offers): Promise<Idiom | undefined> {
  const idioms = [...offers.keys()];
  const row = (idiom: Idiom): Choice<Idiom> => rowFor(idiom, offers.get(idiom) as IdiomForm | Refusal);
  const preview = new IdiomPreview();
  const show = (idiom: Idiom): void =>
    preview.show(
      `// Failure: ${idiom.fails}\n\n${atDefaults(wholeSnippet(offers.get(idiom) as IdiomForm)).replaceAll('\t', '    ')}\n`,
    );
  try {
    await preview.open();
    return await livePick<Idiom>({
      title: 'Insert Idiom',
      placeholder: 'What do you want to do? For example: iterator to array',
      choices: (typed) => {
        if (typed.trim() === '')
          return idioms.flatMap((idiom, index) =>
            idiom.group === idioms[index - 1]?.group ? [row(idiom)] : [heading<Idiom>(idiom.group), row(idiom)],
          );
        const found = searchIdioms(idioms, typed);
        return found.length > 0 ? found.map(row) : [problemRow('No idiom has all of these words.')];
      },
      onActive: (idiom) => idiom && show(idiom),
    });
  } finally {
    await preview.close();
  }
}

function offersAt(analysis: Analysis, selection: Span, idioms: readonly Idiom[]): Offers {
  const spot = spotAt(analysis, selection);
  const all = idioms.map((idiom) => [idiom, fittedForm(idiom, spot)] as const);
  return new Map(all.filter(([idiom, form]) => !idiom.library || !isRefusal(form)));
}

function workspaceEdit(document: vscode.TextDocument, { snippets, edits }: Insertion): vscode.WorkspaceEdit {
  const asSnippet = (edit: Edit): vscode.SnippetTextEdit =>
    new vscode.SnippetTextEdit(rangeOf(document, edit), new vscode.SnippetString(edit.text));
  const plain = edits.map((edit) =>
    Object.assign(asSnippet({ ...edit, text: escaped(edit.text) }), { keepWhitespace: true }),
  );
  const whole = new vscode.WorkspaceEdit();
  whole.set(document.uri, [...plain, ...snippets.map(asSnippet)]);
  return whole;
}

export async function insertIdiomCommand(documents: Documents, given: unknown): Promise<CommandResult> {
  const place = placeOf(undefined);
  if (typeof place === 'string') return refuse('Open a file to insert an idiom into.');
  const { document, version, selections } = place;
  if (isReadOnly(document)) return refuse(READ_ONLY);
  const idioms = await documents.runtime.idioms();
  const ask = <Answer>(question: (analysis: Analysis) => Answer): Promise<Answer | Problem> =>
    documents.ask(document, (analysis) => limited(() => question(analysis)));
  const args = argumentsOf(given);
  const offers = args
    ? undefined
    : await ask((analysis) => offersAt(analysis, selections[0] ?? { start: 0, end: 0 }, idioms));
  if (offers && 'message' in offers) return refuse(`Nothing was inserted: ${offers.message}.`);
  const idiom = offers ? await pickIdiom(offers) : idioms.find(({ id }) => id === args?.id);
  if (!idiom && !args) return CANCELLED;
  if (!idiom) {
    const [nearest] = typeof args?.id === 'string' ? searchIdioms(idioms, args.id) : [];
    return refuse(
      `There is no idiom with the id ${JSON.stringify(args?.id) ?? 'undefined'}.${nearest ? ` The nearest is "${nearest.id}".` : ''}`,
    );
  }
  const insertion = await ask((analysis) => document.version === version && planInsertion(analysis, selections, idiom));
  if (!insertion || document.version !== version) return refuse(STALE);
  if ('kind' in insertion) return refuse(`Nothing was inserted: ${insertion.message}.`);
  if (isRefusal(insertion)) return refuse(insertion.refusal);
  await vscode.workspace.applyEdit(workspaceEdit(document, insertion));
  return document.version === version ? refuse(READ_ONLY) : succeed(insertion.warning);
}
