import { isAscii } from '../lexer';
import type { Span } from '../span';
import type { Config } from './config';
import type { Node } from './tree';

/** Laid-out text, or nothing where it does not fit. */
export type Rewrite = string | undefined;

export interface Context {
  readonly config: Config;
  readonly source: string;
  readonly isTouched: (span: Span) => boolean;
  readonly rewrite: (node: Node, shape: Shape, isStatement: boolean) => Rewrite;
}

/** The room for a node: `width` columns from `offset` past the indent. A negative width fits nothing. */
export class Shape {
  constructor(
    readonly context: Context,
    readonly indent: number,
    readonly width = context.config.max_width - indent,
    readonly offset = 0,
    readonly isInMacro = false,
    readonly forcesOneLineChain = false,
  ) {}

  get config(): Config {
    return this.context.config;
  }

  get usedWidth(): number {
    return this.indent + this.offset;
  }

  /** The columns that are kept for what follows. */
  get rhsOverhead(): number {
    return Math.max(0, this.config.max_width - this.usedWidth - this.width);
  }

  get newline(): string {
    const { hard_tabs, tab_spaces } = this.config;
    return `\n${hard_tabs ? '\t'.repeat(this.indent / tab_spaces) : ' '.repeat(this.indent)}`;
  }

  with(changes: Partial<Pick<Shape, 'indent' | 'width' | 'offset' | 'isInMacro' | 'forcesOneLineChain'>>): Shape {
    const { indent = this.indent, width = this.width, offset = this.offset } = changes;
    const { isInMacro = this.isInMacro, forcesOneLineChain = this.forcesOneLineChain } = changes;
    return new Shape(this.context, indent, width, offset, isInMacro, forcesOneLineChain);
  }

  /** With columns taken on the left and on the right. */
  shrunk(left: number, right = 0): Shape {
    return this.with({ width: this.width - left - right, offset: this.offset + left });
  }

  /** A whole line, some levels further in. */
  indented(levels = 1): Shape {
    const indent = this.indent + levels * this.config.tab_spaces;
    return this.with({ indent, width: Math.max(0, this.config.max_width - indent), offset: 0 });
  }

  /** The next line, with the same columns kept free. */
  continued(): Shape {
    return this.indented().shrunk(0, this.rhsOverhead);
  }

  toLineEnd(): Shape {
    return this.with({ width: Math.max(0, this.config.max_width - this.usedWidth) });
  }

  rewrite(node: Node, isStatement = false): Rewrite {
    return this.width < 0 ? undefined : this.context.rewrite(node, this, isStatement);
  }

  /** The text if it fits. Lines with comments do not count. */
  wrap(text: Rewrite): Rewrite {
    if (text === undefined) return undefined;
    const [first = 0, ...rest] = text.split('\n').map((line) => (COMMENTED.test(line) ? 0 : widthOf(line)));
    const fits = first <= this.width && rest.every((width) => width <= this.config.max_width);
    return fits && (rest.at(-1) ?? 0) <= this.usedWidth + this.width ? text : undefined;
  }

  /** How far a text that starts here moves the start of what follows. */
  extraOffset(text: string): number {
    return isOneLine(text) ? widthOf(text) : Math.max(0, lastWidth(text) - this.usedWidth);
  }
}

const COMMENTED = /^[^"]*?(?:"[^"]*"[^"]*?)*\/\//;
const WIDE = /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/gu;

export function widthOf(text: string): number {
  return isAscii(text) ? text.length : [...text.replace(/\p{Mn}/gu, '').replace(WIDE, '  ')].length;
}

export const isOneLine = (text: Rewrite): text is string & { isOneLine: true } =>
  text !== undefined && !text.includes('\n');
export const firstLine = (text: string): string => text.split('\n', 1)[0] ?? '';
export const lastLine = (text: string): string => text.slice(text.lastIndexOf('\n') + 1);
export const firstWidth = (text: string): number => widthOf(firstLine(text));
export const lastWidth = (text: string): number => widthOf(lastLine(text));
export const lineCount = (text: string): number => text.split('\n').length;

/** Whether the last line has only brackets, so that more may follow on it. */
export function isExtendable(text: string): boolean {
  return text.endsWith('"#') || /^[\s()\]}?>]*$/.test(lastLine(text));
}

export function allFit(texts: Rewrite[]): texts is string[] {
  return !texts.includes(undefined);
}

/** Nothing if a part is nothing. */
export function concat(...parts: Rewrite[]): Rewrite {
  return allFit(parts) ? parts.join('') : undefined;
}
