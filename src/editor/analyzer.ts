import * as vscode from 'vscode';
import type { Answer, DefinitionLink, Method, ParamsOf, ResultOf, Span } from '../core/service';
import { Client, type RequestOptions, type StartThread } from '../worker/client';
import { isReadOnly, STALE } from './apply';
import { Documents } from './documents';
import { FILES, readAsset } from './files';
import { onSettingsChange, settingsFor } from './settings';
import { TroubleLog } from './trouble-log';

/** Some ranges of one version of a document, with the definitions that have been found for them. */
export interface Subject {
  readonly document?: vscode.TextDocument;
  readonly version: number;
  readonly ranges: readonly Span[];
  readonly links?: readonly DefinitionLink[];
}

export const NO_DOCUMENT: Subject = { version: 0, ranges: [] };

export function subjectOf(
  document: vscode.TextDocument,
  ...ranges: Span[]
): Subject & { readonly document: vscode.TextDocument } {
  return { document, version: document.version, ranges };
}

export function isStale({ document, version }: Subject): boolean {
  return document !== undefined && (document.isClosed || document.version !== version);
}

export function signalOf(token: vscode.CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}

export interface AskOptions extends RequestOptions {
  /** Its answer may be written, so every file is looked at again first. */
  readonly isForEdit?: boolean;
}

const QUIET_MILLISECONDS = 150;

/** The service, as the editor's features see it. */
export class Analyzer implements vscode.Disposable {
  readonly documents = new Documents((uri) => this.suspect(uri));
  private readonly client: Client;
  private readonly log = new TroubleLog();
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when answers may have changed because of another file or a setting. */
  readonly onDidChange = this.changed.event;
  private readonly onSettings = onSettingsChange(() => this.changed.fire());
  private timer: ReturnType<typeof setTimeout> | undefined;
  private parsedItems = 0;
  /** A new worker cannot tell what has changed since the last one's answers. */
  private hasLostTrack = false;

  constructor(
    readonly extensionUri: vscode.Uri,
    startThread: StartThread,
  ) {
    this.client = new Client({
      ...FILES,
      startThread,
      readAsset: (name) => readAsset(this, name),
      report: (trouble) => this.log.report(trouble),
      update: () => this.documents.update(),
      onReport: ({ hasChanged, parsedItems }) => {
        this.parsedItems = parsedItems;
        if (hasChanged || this.hasLostTrack) this.changed.fire();
        this.hasLostTrack = false;
      },
      onEnd: () => {
        this.parsedItems = 0;
        this.hasLostTrack = true;
        this.documents.reset();
      },
    });
  }

  /** Starts the worker ahead of the first request. */
  start(): void {
    this.client.start();
  }

  private suspect(uri: vscode.Uri): void {
    this.client.dropStale();
    // The editor itself asks again about the document that changed.
    const isShown = ({ document }: vscode.TextEditor): boolean =>
      this.documents.known.has(document) && (document.uri !== uri || !document.isDirty);
    // Without a worker nothing knows what was read, and not every file is worth a new one.
    const mayMatter = this.client.isStarted || /\.(rs|toml|lock)$/.test(uri.path);
    if (!mayMatter || !vscode.window.visibleTextEditors.some(isShown)) return;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      if (this.client.isStarted) void this.ask(NO_DOCUMENT, { isBackground: true }, 'nothing');
      else this.changed.fire();
    }, QUIET_MILLISECONDS);
  }

  /** A subject that is a function is taken when the request's turn comes. */
  ask<Name extends Method>(
    subject: Subject | (() => Subject),
    options: AskOptions,
    method: Name,
    ...params: ParamsOf<Name>
  ): Promise<Answer<ResultOf<Name>>> {
    return this.client.ask<Name>(() => {
      const current = typeof subject === 'function' ? subject() : subject;
      if (isStale(current)) return { failure: STALE };
      const { document, version, ranges, links = [] } = current;
      if (document) this.documents.add(document);
      if (options.isForEdit) this.documents.distrustFiles();
      const uri = document?.uri.toString();
      const settings = settingsFor(document).choices;
      const at = { uri, version, ranges, links, settings, isReadOnly: !document || isReadOnly(document) };
      return { method, at, params };
    }, options);
  }

  /** How many documents are known, and how many items are parsed of those that have no file. */
  get usage(): { documents: number; parsedItems: number } {
    return { documents: this.documents.known.size, parsedItems: this.parsedItems };
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const part of [this.client, this.documents, this.onSettings, this.changed, this.log]) part.dispose();
  }
}
