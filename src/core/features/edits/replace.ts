import type { Expr, Node } from '../../syntax/ast';
import { type Edit, indentAt, replacing } from '../../syntax/edit';
import { firstTokens, tokenize } from '../../syntax/lexer';
import { isLiteralToken, tokenTrees } from '../../syntax/token-tree';
import type { Target } from '../selection/target';
import { isLoose, passageOf } from '../selection/passage';
import type { Draft } from './plan';

/** Adds the comments of the replaced text that the new text lacks, in front of it. */
export function keepingComments(source: string, edit: Edit): Edit {
  const lost = tokenize(source, edit).filter(
    (token) => token.kind === 'comment' && !edit.text.includes(token.text.trimEnd()),
  );
  const kept = lost.map(({ text }) =>
    text.startsWith('//') ? `${text.trimEnd()}\n${indentAt(source, edit.start)}` : `${text} `,
  );
  return { ...edit, text: kept.join('') + edit.text };
}

/** Keeps a replacement from running into the word before or after it. */
function spaced(source: string, target: Target, text: string): string {
  const isWord = (char: string): boolean => /[\w'"]/.test(char);
  const before = isWord(source.charAt(target.start - 1)) && isWord(text.charAt(0)) ? ' ' : '';
  return before + text + (isWord(source.charAt(target.end)) && isWord(text.slice(-1)) ? ' ' : '');
}

/** Whether the grammar wants a block, or at least no bare expression, in a node's place. */
function needsBraces(expr: Expr | undefined, parent: Node | undefined, next: string, isLiteral: boolean): boolean {
  switch (parent?.kind) {
    case 'constArgument':
      return !isLiteral;
    case 'arm':
      return parent.body === expr && next !== ',' && next !== '}';
    case 'if':
    case 'loop':
      return parent.condition !== expr;
    case 'for':
      return parent.body === expr;
    case 'let':
      return parent.otherwise === expr;
    case 'closure':
      return parent.returns !== undefined;
    default:
      return parent?.kind === 'fnItem';
  }
}

/** A new expression with the brackets that it needs in a target's place. */
function bracketed(target: Target, text: string): string {
  const source = target.analysis.file.text;
  const { expr, parents } = (!isLoose(target) && passageOf(target).occurrences[0]) || target;
  const parent = parents.at(-1);
  const next = firstTokens(source, { start: target.end, end: source.length }, 1)[0]?.text ?? '';
  const trees = tokenTrees(text, { start: 0, end: text.length }) ?? [];
  if (
    needsBraces(expr, parent, next, trees.length === Number(text.startsWith('-')) + 1 && isLiteralToken(trees.at(-1)))
  )
    return `{ ${text} }`;
  const has = (pattern: RegExp): boolean => trees.some((tree) => pattern.test(tree.text));
  const isReceiver =
    next === '.' || (parent && /^(method|field|index|try)$/.test(parent.kind) && parent.start === expr?.start);
  const isOperand = isReceiver || parent?.kind === 'unary' || parent?.kind === 'reference';
  // Precedence would allow `a & 0xFF << 4` and `--1`, but readers and clippy would not.
  const needsParens =
    (/^[-&]/.test(text) && (isReceiver || /[<-]/.test(source.charAt(target.start - 1)))) ||
    (has(/^as$/) && (isOperand || next.startsWith('<'))) ||
    (has(/^(<<|\.\.=?)$/) && (isOperand || parent?.kind === 'binary' || parent?.kind === 'cast'));
  return needsParens ? `(${text})` : text;
}

/** Drafts that put each of some spellings in a target's place, with what they must then come to. */
export function draftsFor(
  target: Target,
  spellings: readonly string[],
  wanted: Pick<Draft, 'type' | 'text'> = {},
): Draft[] {
  const source = target.analysis.file.text;
  return [...new Set(spellings)].map((spelling) => {
    const preview = bracketed(target, spelling);
    return { ...wanted, preview, edits: [keepingComments(source, replacing(target, spaced(source, target, preview)))] };
  });
}
