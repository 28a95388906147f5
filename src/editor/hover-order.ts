import * as vscode from 'vscode';
import { RUST } from './documents';

const TICK_MILLISECONDS = 1000;
/** A language server may take this many ticks to start. */
const TICKS = 60;

/**
 * Keeps a hover above rust-analyzer's. The editor puts the provider that registered last on top, and tells nobody when a
 * language server registers its own. So this registers anew for a while after each sign that one may be starting.
 */
export class TopHover implements vscode.Disposable {
  /** The latest comes last. */
  private readonly registrations: vscode.Disposable[] = [];
  private count = 0;
  /** The number of the latest one that the editor has asked. */
  private asked = 0;
  private timer: ReturnType<typeof setInterval> | undefined;
  private ticksLeft = 0;
  private readonly subscriptions = [
    vscode.extensions.onDidChange,
    vscode.languages.onDidChangeDiagnostics,
    vscode.window.onDidChangeActiveTextEditor,
    vscode.window.onDidChangeTextEditorSelection,
  ].map((event) => event(() => this.wake()));

  constructor(private readonly provider: vscode.HoverProvider) {
    this.register();
    this.wake();
  }

  private wake(): void {
    if (!vscode.window.visibleTextEditors.some(({ document }) => document.languageId === 'rust')) return;
    this.ticksLeft = TICKS;
    this.timer ??= setInterval(() => this.tick(), TICK_MILLISECONDS);
  }

  private tick(): void {
    this.register();
    if (--this.ticksLeft > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }

  /** The one before stays, for a request that is on its way to it. It is silent once the editor has asked a later one. */
  private register(): void {
    const own = ++this.count;
    const registration = vscode.languages.registerHoverProvider(RUST, {
      provideHover: (...request) => {
        if (own < this.asked) return undefined;
        this.asked = own;
        this.wake();
        return this.provider.provideHover(...request);
      },
    });
    if (this.registrations.push(registration) > 2) this.registrations.shift()?.dispose();
  }

  dispose(): void {
    clearInterval(this.timer);
    for (const each of [...this.registrations, ...this.subscriptions]) each.dispose();
  }
}
