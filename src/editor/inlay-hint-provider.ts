import * as vscode from 'vscode';
import { type Analyzer, isStale, signalOf, subjectOf } from './analyzer';
import { DEADLINES, withDefinitions } from './definitions';
import { spanOf } from './documents';
import { settingsFor } from './settings';

/** A hover can come between two batches, also where the worker cannot be interrupted. */
const BATCH_LINES = 60;

export class InlayHintProvider implements vscode.InlayHintsProvider {
  readonly onDidChangeInlayHints: vscode.Event<void>;

  constructor(private readonly analyzer: Analyzer) {
    this.onDidChangeInlayHints = analyzer.onDidChange;
  }

  async provideInlayHints(
    document: vscode.TextDocument,
    range: vscode.Range,
    token: vscode.CancellationToken,
  ): Promise<vscode.InlayHint[]> {
    if (!settingsFor(document).areHintsOn) return [];

    const options = { signal: signalOf(token), isBackground: true };
    const { version } = document;
    const last = spanOf(document, range).end;
    const hints: vscode.InlayHint[] = [];
    for (let from = range.start; ; from = new vscode.Position(from.line + BATCH_LINES, 0)) {
      const isLast = from.line + BATCH_LINES > range.end.line || from.line + BATCH_LINES >= document.lineCount;
      const end = isLast ? last : document.offsetAt(new vscode.Position(from.line + BATCH_LINES, 0)) - 1;
      const batch = { ...subjectOf(document, { start: document.offsetAt(from), end }), version };
      const { result } = await withDefinitions(this.analyzer, batch, DEADLINES.hover, (linked) =>
        this.analyzer.ask(linked, options, 'inlayHints'),
      );
      if (options.signal.aborted || isStale(batch)) return [];
      for (const { offset, label, tooltip } of result?.hints ?? [])
        hints.push(
          Object.assign(new vscode.InlayHint(document.positionAt(offset), label), { tooltip, paddingLeft: true }),
        );
      if (isLast) return hints;
    }
  }
}
