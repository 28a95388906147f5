import { Language, Parser, type Tree } from 'web-tree-sitter';
import { LimitError, LIMITS } from '../numbers/limits';
import type { Span } from './span';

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

export function loadParser(runtime: Uint8Array, grammar: Uint8Array): Promise<void> {
  loading ??= (async (): Promise<void> => {
    await Parser.init({ wasmBinary: runtime, locateFile: (name: string) => name });
    parser = new Parser().setLanguage(await Language.load(grammar));
  })();
  return loading;
}

const UNREAD = new Set([
  'token_tree',
  'string_literal',
  'ERROR',
  'macro_definition',
  'attribute_item',
  'inner_attribute_item',
]);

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
    for (let node = root; ;) {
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
  // tree-sitter's own `hasError` stays false while it recovers, so only the clock can tell.
  const deadline = Date.now() + LIMITS.parseTime.value;
  const tree = parser.parse(source, null, { progressCallback: () => Date.now() > deadline });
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

const DECORATIONS = new Set([
  'attribute_item',
  'inner_attribute_item',
  'mutable_specifier',
  'label',
  'lifetime',
  'visibility_modifier',
]);

/** The named children that carry the node's meaning. */
export function parts(node: Cst | undefined): Cst[] {
  return node?.children.filter((child) => child.named && !DECORATIONS.has(child.type)) ?? [];
}

export function isItemNode({ type }: Cst): boolean {
  return /^(?!attribute|inner_attribute).*_item$|^(use|extern_crate)_declaration$|^macro_definition$/.test(type);
}
