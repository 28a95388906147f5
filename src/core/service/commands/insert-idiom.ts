import { isRefusal } from '../../features/edits/plan';
import { OLDEST_MINOR } from '../../features/idioms/idiom';
import { planInsertion } from '../../features/idioms/insert';
import { type Offer, Offers } from '../../features/idioms/offers';
import { optionsIn, searchIdioms } from '../../features/idioms/search';
import type { Arguments, Reply, Row } from '../protocol';
import type { Snapshot } from '../snapshot';
import { again, type Command, prompt, refused } from './invocation';
import { heading, problemRow, refusedRow } from './rows';

function offersAt(snapshot: Snapshot): Offers {
  return snapshot.kept('offers', () => new Offers(snapshot.analysis, snapshot.range, snapshot.parts.idioms()));
}

function versionNote({ idiom, form }: Offer): string {
  if (form && form.minor < idiom.forms[0].minor) return 'another form, for what your crate can use';
  return form && form.minor > OLDEST_MINOR ? `Rust 1.${form.minor}` : '';
}

function rowFor(offer: Offer, question: string): Row {
  const { id, title, fails } = offer.idiom;
  if (offer.refusal) return { ...refusedRow(title, offer.refusal.replaceAll('`', '')), idiom: id, description: id };
  return {
    idiom: id,
    label: title,
    description: [id, versionNote(offer)].filter(Boolean).join(' · '),
    detail: `Failure: ${fails}`.replaceAll('`', ''),
    reply: again('insertIdiom', { id, question }),
  };
}

function rows(snapshot: Snapshot, question: string): Row[] {
  const found = offersAt(snapshot).matching(question);
  if (found.length === 0) return [problemRow('No idiom matches. Try other words, or clear them to see all.')];
  return found.flatMap((offer, index) => {
    const isFirst = question.trim() === '' && offer.idiom.group !== found[index - 1]?.idiom.group;
    return [...(isFirst ? [heading(offer.idiom.group)] : []), rowFor(offer, question)];
  });
}

/** The code that an idiom would write, under comments that say how it fails, or why it cannot be used. */
export function previewIdiom(snapshot: Snapshot, id: string, question: string): string {
  const idiom = snapshot.parts.idioms().find((each) => each.id === id);
  if (!idiom) return '';
  const outcome = offersAt(snapshot).outcome(idiom, question);
  const comments = (...lines: (string | undefined)[]): string =>
    [`${id}: ${idiom.title}`, ...lines].flatMap((line) => (line ? `// ${line}\n` : [])).join('');
  return isRefusal(outcome)
    ? comments(outcome.refusal)
    : `${comments(`Failure: ${idiom.fails}`, outcome.warning)}\n${outcome.code}\n`;
}

function run(snapshot: Snapshot, args: Arguments | undefined): Reply {
  if (!args) return prompt('insertIdiom', 'Insert Idiom', 'What do you want to do? For example: iterator to array');
  const { id, question } = args;
  const idioms = snapshot.parts.idioms();
  const idiom = idioms.find((each) => each.id === id);
  if (!idiom) {
    const [nearest] = typeof id === 'string' ? searchIdioms(idioms, id) : [];
    const hint = nearest ? ` The nearest is "${nearest.id}".` : '';
    return refused({ refusal: `There is no idiom with the id ${JSON.stringify(id) ?? 'undefined'}.${hint}` });
  }
  const options = optionsIn(typeof question === 'string' ? question : '');
  const insertion = planInsertion(snapshot.analysis, snapshot.ranges, idiom, options);
  return isRefusal(insertion)
    ? refused(insertion)
    : { kind: 'snippets', edits: insertion.snippets, message: insertion.warning };
}

export const insertIdiomCommand: Command = { run, rows };
