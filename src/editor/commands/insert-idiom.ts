import * as vscode from 'vscode';
import type { Analysis, Problem } from '../../core/eval';
import { isRefusal } from '../../core/features/edits/plan';
import { type Idiom, OLDEST_MINOR } from '../../core/features/idioms/idiom';
import { type Insertion, planInsertion } from '../../core/features/idioms/insert';
import { type Offer, Offers } from '../../core/features/idioms/offers';
import { optionsIn, searchIdioms } from '../../core/features/idioms/search';
import { limited } from '../../core/features/target/target';
import { untilRead } from '../../core/questions';
import { isReadOnly, READ_ONLY, STALE } from '../apply';
import { type Documents, rangeOf } from '../documents';
import { CANCELLED, type CommandResult, inert, refuse, succeed } from '../messages';
import { IdiomPreview } from './idiom-preview';
import { argumentsOf, placeOf } from './invocation';
import { type Choice, heading, livePick, problemRow } from './live-pick';

interface Row extends Choice<Idiom> {
  readonly idiom?: Idiom;
}

function versionNote({ idiom, form }: Offer): string {
  if (form && form.minor < idiom.forms[0].minor) return 'another form, for what your crate can use';
  return form && form.minor > OLDEST_MINOR ? `Rust 1.${form.minor}` : '';
}

function rowFor(offer: Offer): Row {
  const { idiom, refusal } = offer;
  const plain = (text: string): string => inert(text.replaceAll('`', ''));
  if (refusal) return { idiom, label: `$(circle-slash) ${idiom.title}`, description: idiom.id, detail: plain(refusal) };
  return {
    idiom,
    label: idiom.title,
    description: [idiom.id, versionNote(offer)].filter(Boolean).join(' · '),
    detail: plain(`Failure: ${idiom.fails}`),
    value: idiom,
  };
}

function rowsFor(offers: Offers, question: string): Row[] {
  const found = limited(() => offers.matching(question));
  if (!Array.isArray(found)) return [problemRow(`Nothing can be inserted here: ${found.message}.`)];
  if (found.length === 0) return [problemRow('No idiom matches. Try other words, or clear them to see all.')];
  return found.flatMap((offer, index) => {
    const isFirst = question.trim() === '' && offer.idiom.group !== found[index - 1]?.idiom.group;
    return [...(isFirst ? [heading<Idiom>(offer.idiom.group)] : []), rowFor(offer)];
  });
}

function previewOf(offers: Offers, idiom: Idiom, question: string): string {
  const outcome = limited(() => offers.outcome(idiom, question));
  const comments = (...lines: (string | undefined)[]): string =>
    [`${idiom.id}: ${idiom.title}`, ...lines].flatMap((line) => (line ? `// ${line}\n` : [])).join('');
  if ('kind' in outcome || isRefusal(outcome)) return comments('kind' in outcome ? outcome.message : outcome.refusal);
  return `${comments(`Failure: ${idiom.fails}`, outcome.warning)}\n${outcome.code}\n`;
}

async function pickIdiom(offers: Offers): Promise<{ idiom?: Idiom; question: string }> {
  const preview = new IdiomPreview();
  let question = '';
  let active: Idiom | undefined;
  const show = async ({ idiom }: Partial<Row> = {}): Promise<void> => {
    active = idiom;
    preview.show(idiom ? `// ${idiom.id}: ${idiom.title}\n` : '');
    const text = idiom && (await untilRead(() => idiom === active && previewOf(offers, idiom, question)));
    if (text && idiom === active) preview.show(text);
  };
  try {
    await preview.open();
    const idiom = await livePick<Idiom>({
      title: 'Insert Idiom',
      placeholder: 'What do you want to do? For example: iterator to array',
      choices: (typed, isStale) => (isStale() ? [] : rowsFor(offers, (question = typed))),
      onActive: (row) => void show(row),
    });
    return { idiom, question };
  } finally {
    active = undefined;
    await preview.close();
  }
}

function workspaceEdit(document: vscode.TextDocument, { snippets }: Insertion): vscode.WorkspaceEdit {
  const whole = new vscode.WorkspaceEdit();
  whole.set(
    document.uri,
    snippets.map((edit) =>
      Object.assign(new vscode.SnippetTextEdit(rangeOf(document, edit), new vscode.SnippetString(edit.text)), {
        keepWhitespace: true,
      }),
    ),
  );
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
    : await ask((analysis) => new Offers(analysis, selections[0] ?? { start: 0, end: 0 }, idioms));
  if (offers && 'message' in offers) return refuse(`Nothing was inserted: ${offers.message}.`);
  const { idiom, question } = offers
    ? await pickIdiom(offers)
    : { idiom: idioms.find(({ id }) => id === args?.id), question: '' };
  if (!idiom && !args) return CANCELLED;
  if (!idiom) {
    const [nearest] = typeof args?.id === 'string' ? searchIdioms(idioms, args.id) : [];
    return refuse(
      `There is no idiom with the id ${JSON.stringify(args?.id) ?? 'undefined'}.${nearest ? ` The nearest is "${nearest.id}".` : ''}`,
    );
  }
  const insertion = await ask(
    (analysis) => document.version === version && planInsertion(analysis, selections, idiom, optionsIn(question)),
  );
  if (!insertion || document.version !== version) return refuse(STALE);
  if ('kind' in insertion) return refuse(`Nothing was inserted: ${insertion.message}.`);
  if (isRefusal(insertion)) return refuse(insertion.refusal);
  await vscode.workspace.applyEdit(workspaceEdit(document, insertion));
  return document.version === version ? refuse(READ_ONLY) : succeed(insertion.warning);
}
