import * as vscode from 'vscode';
import { Analyzer } from './editor/analyzer';
import { CodeActionProvider } from './editor/code-action-provider';
import { registerCommands } from './editor/commands';
import { CompletionProvider } from './editor/completion-provider';
import { RUST } from './editor/documents';
import { TopHover } from './editor/hover-order';
import { HoverProvider } from './editor/hover-provider';
import { InlayHintProvider } from './editor/inlay-hint-provider';
import { InspectorView } from './editor/inspector-view';
import { TargetStatus } from './editor/target-status';
import type { StartThread } from './worker/client';

/** What the extension exports: a look at its memory use, for tests and benchmarks. */
export interface Exports {
  readonly usage: () => Analyzer['usage'];
}

export function activateWith(
  { extensionUri, subscriptions, globalState }: vscode.ExtensionContext,
  startThread: StartThread,
): Exports {
  const analyzer = new Analyzer(extensionUri, startThread);
  analyzer.start();
  const inspector = new InspectorView(analyzer);

  subscriptions.push(
    analyzer,
    inspector,
    new TargetStatus(analyzer),
    new TopHover(new HoverProvider(analyzer)),
    vscode.languages.registerInlayHintsProvider(RUST, new InlayHintProvider(analyzer)),
    vscode.languages.registerCodeActionsProvider(RUST, new CodeActionProvider(analyzer), CodeActionProvider.metadata),
    vscode.languages.registerCompletionItemProvider(RUST, new CompletionProvider(analyzer), '.'),
    ...registerCommands(analyzer, inspector, globalState),
  );
  return { usage: () => analyzer.usage };
}
