import * as vscode from 'vscode';
import { Analysis } from '../core/eval';
import { type Hover, type HoverAnswer, hoverAt, type Link } from '../core/features/hover/hover';
import { limited } from '../core/features/target/target';
import type { Missing } from '../core/eval';
import { isReadOnly } from './apply';
import type { Anchor } from './commands/invocation';
import { DEADLINES, withDefinitions } from './definitions';
import { type Documents, rangeOf, spanOf } from './documents';
import { fenced, noteMarkdown } from './markdown';
import { settingsFor } from './settings';

const LINK_COMMANDS = {
  convert: 'bitwright.convertRadix',
  replace: 'bitwright.replaceWithValue',
  inspect: 'bitwright.inspect',
  evaluate: 'bitwright.evaluate',
  copy: 'bitwright.copy',
};

function linkMarkdown(link: Link, at: Anchor): string {
  const place = link.action === 'convert' ? { radix: link.radix, at } : { at };
  const argument = link.action === 'copy' ? { text: link.text } : place;
  // VS Code decodes the query twice, so a `%` in the text is hidden in a JSON escape.
  const query = encodeURIComponent(JSON.stringify([argument]).replaceAll('%', '\\u0025')).replace(
    /[()]/g,
    (char) => `%${char.charCodeAt(0).toString(16)}`,
  );
  return `[${link.title}](command:${LINK_COMMANDS[link.action]}?${query} "${link.title}")`;
}

function render(
  document: vscode.TextDocument,
  { lines, notes, links, start, end }: Hover,
  version: number,
): vscode.Hover {
  // A grammar of our own colours the labels and set bits, so they follow the theme.
  const text = lines.join('\n');

  const usable = isReadOnly(document)
    ? links.filter((link) => link.action !== 'convert' && link.action !== 'replace')
    : links;
  const at = { uri: document.uri.toString(), version, start, end };
  const blocks = [
    text && fenced(text, 'bitwright-hover'),
    ...notes.map(noteMarkdown),
    usable.map((link) => linkMarkdown(link, at)).join(' · '),
  ];
  const markdown = new vscode.MarkdownString(blocks.filter(Boolean).join('\n\n'));
  markdown.isTrusted = { enabledCommands: Object.values(LINK_COMMANDS) };
  return new vscode.Hover(markdown, rangeOf(document, { start, end }));
}

export class HoverProvider implements vscode.HoverProvider {
  constructor(private readonly documents: Documents) {}

  async provideHover(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.Hover | undefined> {
    const { isHoverOn, hoverRows } = settingsFor(document);
    if (!isHoverOn) return undefined;
    const { version } = document;

    const editors = vscode.window.visibleTextEditors.filter((editor) => editor.document === document);
    const selections = editors.flatMap((editor) => editor.selections).map((selection) => spanOf(document, selection));
    const offset = document.offsetAt(position);
    const ask = (analysis: Analysis): { answer: Hover | undefined; missing: (Missing | undefined)[] } => {
      // It is asked again after each pause, and so ends at the next one.
      const isWanted = !token.isCancellationRequested && document.version === version;
      const found = isWanted && limited((): HoverAnswer => hoverAt(analysis, offset, selections, hoverRows));
      return !found || 'kind' in found
        ? { answer: undefined, missing: [] }
        : { answer: found.hover, missing: [found.missing] };
    };
    const hover = await withDefinitions(this.documents, document, DEADLINES.hover, ask, token);
    return hover && document.version === version ? render(document, hover, version) : undefined;
  }
}
