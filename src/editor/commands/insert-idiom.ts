import * as vscode from 'vscode';
import { toolchainAt } from '../../core/eval';
import {
  formFor,
  type Idiom,
  OLDEST_MINOR,
  searchIdioms,
  wholeSnippet,
  withDefaults,
} from '../../core/features/idioms/idiom';
import { planInsertion } from '../../core/features/idioms/insert';
import { limited } from '../../core/features/target/target';
import type { Toolchain } from '../../core/project/toolchain';
import { editorFor, isReadOnly, READ_ONLY, STALE } from '../apply';
import type { Documents } from '../documents';
import { CANCELLED, type CommandResult, refuse, succeed } from '../messages';
import { IdiomPreview } from './idiom-preview';
import { argumentsOf, placeOf } from './invocation';
import { type Choice, heading, livePick, problemRow } from './live-pick';

function versionNote(idiom: Idiom, toolchain: Toolchain): string {
  const form = formFor(idiom, toolchain);
  if (form !== idiom.forms[0]) return `older form, for your rust-version 1.${toolchain.minor ?? 0}`;
  return form.minor > OLDEST_MINOR ? `Rust 1.${form.minor}` : '';
}

function previewText(idiom: Idiom, toolchain: Toolchain): string {
  return `// Failure: ${idiom.fails}\n\n${withDefaults(wholeSnippet(formFor(idiom, toolchain)))}\n`;
}

async function pickIdiom(idioms: readonly Idiom[], toolchain: Toolchain): Promise<Idiom | undefined> {
  const row = (idiom: Idiom): Choice<Idiom> => ({
    label: idiom.title,
    description: [idiom.id, versionNote(idiom, toolchain)].filter(Boolean).join(' · '),
    detail: `Failure: ${idiom.fails.replaceAll('`', '')}`,
    value: idiom,
  });
  const preview = new IdiomPreview();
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
      onActive: (idiom) => idiom && preview.show(previewText(idiom, toolchain)),
    });
  } finally {
    await preview.close();
  }
}

export async function insertIdiomCommand(documents: Documents, given: unknown): Promise<CommandResult> {
  const place = placeOf(undefined);
  if (typeof place === 'string') return refuse('Open a file to insert an idiom into.');
  const { document, version, selections } = place;
  if (isReadOnly(document)) return refuse(READ_ONLY);
  const [idioms, toolchain] = await Promise.all([
    documents.runtime.idioms(),
    documents.ask(document, ({ root }) => toolchainAt(root)),
  ]);
  const args = argumentsOf(given);
  const idiom = args ? idioms.find(({ id }) => id === args.id) : await pickIdiom(idioms, toolchain);
  if (!idiom && !args) return CANCELLED;
  if (!idiom) {
    const [nearest] = typeof args?.id === 'string' ? searchIdioms(idioms, args.id) : [];
    return refuse(
      `There is no idiom with the id ${JSON.stringify(args?.id) ?? 'undefined'}.${nearest ? ` The nearest is "${nearest.id}".` : ''}`,
    );
  }
  const editor = args
    ? await editorFor(document)
    : await vscode.window.showTextDocument(document, (await editorFor(document)).viewColumn);
  const insertion = await documents.ask(
    document,
    (analysis) => document.version === version && limited(() => planInsertion(analysis, selections, idiom, toolchain)),
  );
  if (!insertion) return refuse(STALE);
  if ('kind' in insertion) return refuse(`Nothing was inserted: ${insertion.message}.`);
  const { snippet, offset, warning } = insertion;
  // `TextEditor.insertSnippet` would give every cursor the first one's selected text; the command does not.
  if (offset === undefined) await vscode.commands.executeCommand('editor.action.insertSnippet', { snippet });
  else await editor.insertSnippet(new vscode.SnippetString(snippet), document.positionAt(offset));
  return document.version === version ? refuse(READ_ONLY) : succeed(warning);
}
