// Runs a command by asking the service, and doing what it replies until that ends it.
import type { Answer, Arguments, CommandName, Edit, Prompt, Provisional, Reply, Row } from '../../core/service';
import { type Analyzer, isStale, NO_DOCUMENT, type Subject } from '../analyzer';
import { applyEdits, applySnippets, OUTDATED, STALE } from '../apply';
import { DEADLINES, withDefinitions } from '../definitions';
import { CANCELLED, type CommandResult, copy, failureMessage, refuse, succeed } from '../messages';
import { subjectAt } from './arguments';
import type { History } from './calculator-history';
import { IdiomPreview } from './idiom-preview';
import { livePick } from './live-pick';
import { withProgress } from './progress';
import { tableTab } from './table-tab';

/** One run of a command, tied to the version of the document that it began on. */
export class CommandRun {
  constructor(
    private readonly analyzer: Analyzer,
    private readonly history: History,
    private subject: Subject,
  ) {}

  async start(command: CommandName, args: Arguments | undefined): Promise<CommandResult> {
    const { analyzer } = this;
    const ask = (linked: Subject): Promise<Answer<Provisional>> => analyzer.ask(linked, {}, 'missingFor', command);
    ({ subject: this.subject } = await withDefinitions(analyzer, this.subject, DEADLINES.command, ask));
    return this.follow({ kind: 'command', command, args });
  }

  private async follow(reply: Reply): Promise<CommandResult> {
    switch (reply.kind) {
      case 'refusal':
        return refuse(reply.message);
      case 'edits':
      case 'snippets':
        return this.write(reply.kind === 'edits' ? applyEdits : applySnippets, reply.edits, reply.message);
      case 'copy':
        await copy(reply.text);
        return succeed(reply.message);
      case 'table':
        await tableTab.show(reply.text);
        return succeed();
      case 'command': {
        const { result, failure } = await withProgress((options) =>
          this.analyzer.ask(this.subject, { ...options, isForEdit: true }, 'runCommand', reply.command, reply.args),
        );
        if (result) return this.follow(result);
        return failure ? refuse(failureMessage(failure)) : CANCELLED;
      }
      case 'prompt': {
        if (reply.result?.table) await tableTab.show(reply.result.table);
        const done = this.pick(reply).then((picked) => (picked ? this.follow(picked) : CANCELLED));
        return reply.result ? { ok: true, message: reply.result.message } : done;
      }
    }
  }

  private async write(apply: typeof applyEdits, edits: readonly Edit[], message?: string): Promise<CommandResult> {
    const { document, version } = this.subject;
    const failure = document ? await apply(document, version, edits) : STALE;
    return failure ? refuse(failure) : succeed(message);
  }

  private async pick(prompt: Prompt): Promise<Reply | undefined> {
    const { analyzer, history } = this;
    const { command } = prompt;
    const args = command === 'calculate' ? { history: history.entries } : prompt.args;
    const preview = command === 'insertIdiom' ? new IdiomPreview(analyzer, this.subject) : undefined;
    let [answered, last, hasChanged] = [undefined as string | undefined, '', false];
    const subscription = analyzer.onDidChange(() => (hasChanged = true));
    const rows = async (typed: string, signal?: AbortSignal): Promise<readonly Row[]> => {
      last = typed;
      if (command === 'calculate' && isStale(this.subject)) {
        // It needs nothing of the old text, so it goes on at the cursors as they are now.
        const now = subjectAt(undefined);
        this.subject = typeof now === 'string' ? NO_DOCUMENT : now;
      }
      const options = { signal, mayBeLong: command === 'calculate' };
      const { result, failure } = await analyzer.ask(this.subject, options, 'rowsFor', command, typed, args);
      if (result?.some(({ isAnswer }) => isAnswer)) answered = typed;
      return result ?? (failure ? [{ icon: 'error', label: failureMessage(failure) }] : []);
    };
    try {
      await preview?.open();
      const picked = await livePick(prompt, rows, (row, typed) => void preview?.show(row?.idiom, typed));
      if (!picked || !('edits' in picked)) return picked;
      // A prompt may stay open for any time.
      await analyzer.ask(NO_DOCUMENT, { isForEdit: true }, 'nothing');
      const isPicked = ({ reply }: Row): boolean => JSON.stringify(reply) === JSON.stringify(picked);
      const stands = !hasChanged || isStale(this.subject) || (await rows(last)).some(isPicked);
      return stands ? picked : { kind: 'refusal', message: OUTDATED };
    } finally {
      subscription.dispose();
      await Promise.all([preview?.close(), answered && history.add(answered)]);
    }
  }
}
