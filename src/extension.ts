import * as vscode from 'vscode';
import { CodeActionProvider } from './editor/code-action-provider';
import { registerCommands } from './editor/commands';
import { CompletionProvider } from './editor/completion-provider';
import { Documents, RUST } from './editor/documents';
import { TopHover } from './editor/hover-order';
import { HoverProvider } from './editor/hover-provider';
import { InlayHintProvider } from './editor/inlay-hint-provider';
import { InspectorView } from './editor/inspector-view';
import { Runtime } from './editor/runtime';
import { TargetStatus } from './editor/target-status';

/** What the extension exports: a look at its memory use, for tests and benchmarks. */
export interface Exports {
  readonly usage: () => Documents['usage'];
}

export function activate({ extensionUri, subscriptions, globalState }: vscode.ExtensionContext): Exports {
  const documents = new Documents(new Runtime(extensionUri));
  const inspector = new InspectorView(documents);

  subscriptions.push(
    documents,
    inspector,
    new TargetStatus(documents),
    new TopHover(new HoverProvider(documents)),
    vscode.languages.registerInlayHintsProvider(RUST, new InlayHintProvider(documents)),
    vscode.languages.registerCodeActionsProvider(RUST, new CodeActionProvider(documents), CodeActionProvider.metadata),
    vscode.languages.registerCompletionItemProvider(RUST, new CompletionProvider(documents), '.'),
    ...registerCommands(documents, inspector, globalState),
  );
  // A Rust file is open, so a hover or hints are about to be asked for.
  if (vscode.workspace.textDocuments.some(({ languageId }) => languageId === 'rust')) void documents.runtime.ready();
  return { usage: () => documents.usage };
}
