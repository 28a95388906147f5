import * as vscode from 'vscode';
import type { Hover, HoverLink } from '../core/service';
import { type Analyzer, isStale, signalOf, subjectOf } from './analyzer';
import { isReadOnly } from './apply';
import type { Anchor } from './commands/arguments';
import { DEADLINES, withDefinitions } from './definitions';
import { rangeOf, spanOf } from './documents';
import { fenced, noteMarkdown } from './markdown';
import { settingsFor } from './settings';

const LINK_COMMANDS = {
  convert: 'bitwright.convertRadix',
  replace: 'bitwright.replaceWithValue',
  inspect: 'bitwright.inspect',
  evaluate: 'bitwright.evaluate',
  copy: 'bitwright.copy',
};

function linkMarkdown(link: HoverLink, at: Anchor): string {
  const place = link.action === 'convert' ? { radix: link.radix, at } : { at };
  const argument = link.action === 'copy' ? { text: link.text } : place;
  // VS Code decodes the query twice, so a `%` in the text is hidden in a JSON escape.
  const query = encodeURIComponent(JSON.stringify([argument]).replaceAll('%', '\\u0025')).replace(
    /[()]/g,
    (char) => `%${char.charCodeAt(0).toString(16)}`,
  );
  return `[${link.title}](command:${LINK_COMMANDS[link.action]}?${query} "${link.title}")`;
}

function render(document: vscode.TextDocument, { lines, warnings, notes, links, start, end }: Hover): vscode.Hover {
  // A grammar of our own colours the labels and set bits, so they follow the theme.
  const text = lines.join('\n');

  const usable = isReadOnly(document)
    ? links.filter((link) => link.action !== 'convert' && link.action !== 'replace')
    : links;
  const at = { uri: document.uri.toString(), version: document.version, start, end };
  const blocks = [
    ...warnings.map(noteMarkdown),
    text && fenced(text, 'bitwright-hover'),
    ...notes.map(noteMarkdown),
    usable.map((link) => linkMarkdown(link, at)).join(' · '),
  ];
  const markdown = new vscode.MarkdownString(blocks.filter(Boolean).join('\n\n'));
  markdown.isTrusted = { enabledCommands: Object.values(LINK_COMMANDS) };
  return new vscode.Hover(markdown, rangeOf(document, { start, end }));
}

export class HoverProvider implements vscode.HoverProvider {
  constructor(private readonly analyzer: Analyzer) {}

  async provideHover(
    document: vscode.TextDocument,
    position: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.Hover | undefined> {
    const { isHoverOn, hoverRows } = settingsFor(document);
    if (!isHoverOn) return undefined;
    const editors = vscode.window.visibleTextEditors.filter((editor) => editor.document === document);
    const selections = editors.flatMap((editor) => editor.selections).map((selection) => spanOf(document, selection));
    const [offset, signal] = [document.offsetAt(position), signalOf(token)];
    const { result, subject } = await withDefinitions(
      this.analyzer,
      subjectOf(document, ...selections),
      DEADLINES.hover,
      (linked) => this.analyzer.ask(linked, { signal }, 'hover', offset, hoverRows),
    );
    return result?.hover && !isStale(subject) ? render(document, result.hover) : undefined;
  }
}
