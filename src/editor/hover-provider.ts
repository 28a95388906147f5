import * as vscode from 'vscode';
import { Analysis, type Missing } from '../core/eval';
import { type Hover, hoverAt, type Link } from '../core/features/hover/hover';
import { WARNING } from '../core/features/hover/remarks';
import { isReadOnly } from './apply';
import type { Anchor } from './commands/invocation';
import { DEADLINES, withDefinitions } from './definitions';
import { type Documents, rangeOf, spanOf } from './documents';
import { fenced, noteMarkdown } from './markdown';
import { Request } from './request';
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

function render(document: vscode.TextDocument, { lines, notes, links, start, end }: Hover): vscode.Hover {
  // A grammar of our own colours the labels and set bits, so they follow the theme.
  const text = lines.join('\n');

  const usable = isReadOnly(document)
    ? links.filter((link) => link.action !== 'convert' && link.action !== 'replace')
    : links;
  const isWarning = (note: string): boolean => note.startsWith(WARNING);
  const at = { uri: document.uri.toString(), version: document.version, start, end };
  const blocks = [
    ...notes.filter(isWarning).map(noteMarkdown),
    text && fenced(text, 'bitwright-hover'),
    ...notes.filter((note) => !isWarning(note)).map(noteMarkdown),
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
    const request = new Request(token, document);
    const editors = vscode.window.visibleTextEditors.filter((editor) => editor.document === document);
    const selections = editors.flatMap((editor) => editor.selections).map((selection) => spanOf(document, selection));
    const offset = document.offsetAt(position);
    const ask = (analysis: Analysis): { answer: Hover | undefined; missing: (Missing | undefined)[] } => {
      const found = request.attempt(() => hoverAt(analysis, offset, selections, hoverRows));
      return { answer: found?.hover, missing: [found?.missing] };
    };
    const hover = await withDefinitions(this.documents, document, DEADLINES.hover, ask, token);
    return hover && request.isWanted ? render(document, hover) : undefined;
  }
}
