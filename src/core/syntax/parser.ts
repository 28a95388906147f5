import { Language, Parser, type Tree } from 'web-tree-sitter';
import { LimitError, LIMITS } from '../numbers/limits';
import { Lexer, type Span } from './lexer';

export interface Binaries {
  /** web-tree-sitter.wasm */
  readonly runtime: Uint8Array;
  /** tree-sitter-rust.wasm */
  readonly grammar: Uint8Array;
}

/** A plain copy of a tree-sitter node. Trees are freed as soon as they are copied. */
export interface Cst extends Span {
  readonly type: string;
  readonly field: string | null;
  readonly named: boolean;
  readonly children: Cst[];
  /** A direct child is an error, or is missing. */
  broken: boolean;
}

export interface Parsed {
  readonly root: Cst;
  readonly hasError: boolean;
}

let parser: Parser | undefined;
let loading: Promise<void> | undefined;

export function loadParser(binaries: Binaries): Promise<void> {
  loading ??= (async (): Promise<void> => {
    await Parser.init({ wasmBinary: binaries.runtime, locateFile: (name: string) => name });
    parser = new Parser().setLanguage(await Language.load(binaries.grammar));
  })();
  return loading;
}

/**
 * The text as tree-sitter gets it, at the same length: comments are blank and literals are plain,
 * because its lexer differs from rustc's. Literals and operators are read from the real text.
 */
export function masked(text: string, span: Span): string {
  const lexer = new Lexer(text, span.start, span.end);
  let result = '';
  let copied = span.start;
  let afterRange = false;
  let afterOperand = false;
  while (lexer.next() !== 'end') {
    const { kind, start, end } = lexer;
    let mask: string | undefined;
    if (kind === 'comment') mask = ' '.repeat(end - start);
    else if (kind === 'number') mask = '1'.repeat(end - start);
    else if ((kind === 'char' || kind === 'string') && end - start > 1) mask = `"${'s'.repeat(end - start - 2)}"`;
    // The grammar lacks `..=b`, reads `a..-b` as `(a..) - b`, and trips on `&raw` as a name.
    else if (!afterOperand && lexer.is('..=')) mask = '.. ';
    else if (afterRange && (lexer.is('-') || lexer.is('*'))) mask = /^-\d\w*(\.\d\w*)?(?![\w.])/.test(text.slice(start, start + 60)) ? '1' : '!';
    else if (lexer.is('raw') && !/^\s+(const|mut)\b/.test(text.slice(end, end + 12))) mask = 'www';
    if (kind !== 'comment') {
      afterRange = lexer.is('..') || mask === '.. ';
      afterOperand = kind !== 'punct' && kind !== 'open';
    }
    if (mask === undefined) continue;
    result += text.slice(copied, start) + mask;
    copied = end;
  }
  return result + text.slice(copied, span.end);
}

const UNREAD = new Set(['token_tree', 'string_literal', 'ERROR', 'macro_definition', 'attribute_item', 'inner_attribute_item']);

function copyTree(tree: Tree, origin: number, hasError: boolean): Cst {
  const cursor = tree.walk();
  const read = (): Cst => ({
    type: cursor.nodeType,
    field: cursor.currentFieldName,
    named: cursor.nodeIsNamed,
    start: cursor.startIndex + origin,
    end: cursor.endIndex + origin,
    children: [],
    broken: false,
  });
  try {
    const root = read();
    const parents: Cst[] = [];
    for (let node = root; ; ) {
      if (node.named && !UNREAD.has(node.type) && cursor.gotoFirstChild()) {
        if (parents.push(node) > LIMITS.nesting.value) throw new LimitError('nesting');
      } else {
        while (!cursor.gotoNextSibling()) {
          if (!cursor.gotoParent()) return root;
          parents.pop();
        }
      }
      node = read();
      const parent = parents[parents.length - 1] as Cst;
      parent.children.push(node);
      if (hasError && (node.type === 'ERROR' || (cursor.nodeIsMissing && node.type !== ';'))) parent.broken = true;
    }
  } finally {
    cursor.delete();
  }
}

/** Parses `source`, whose first character has the offset `origin` in the document. */
export function parse(source: string, origin: number): Parsed {
  if (!parser) throw new Error('The Rust grammar is not loaded yet.');
  // Sound code parses in linear time; only error recovery can run away.
  const deadline = Date.now() + LIMITS.parseTime.value;
  const tree = parser.parse(source, null, { progressCallback: (state) => state.hasError && Date.now() > deadline });
  if (!tree) {
    parser.reset();
    throw new LimitError('parseTime');
  }
  try {
    const { hasError } = tree.rootNode;
    return { root: copyTree(tree, origin, hasError), hasError };
  } finally {
    tree.delete();
  }
}

export function field(node: Cst, name: string): Cst | undefined {
  return node.children.find((child) => child.field === name);
}

export function hasChild(node: Cst, type: string): boolean {
  return node.children.some((child) => child.type === type);
}

const DECORATIONS = new Set(['attribute_item', 'inner_attribute_item', 'mutable_specifier', 'label', 'lifetime', 'visibility_modifier']);

/** The named children that carry the node's meaning. */
export function parts(node: Cst | undefined): Cst[] {
  return node?.children.filter((child) => child.named && !DECORATIONS.has(child.type)) ?? [];
}
