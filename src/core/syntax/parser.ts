import { Language, Parser, type Tree } from 'web-tree-sitter';
import { LimitError, LIMITS } from '../numbers/limits';
import type { Steps } from '../questions';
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

let language: Language | undefined;
/** A parser that has stopped halfway is not free for another text. */
let spare: Parser | undefined;
let loading: Promise<void> | undefined;

/** It compiles without waiting for another thread, since the engine leaves each function until its first call anyway. */
export function loadParser(runtime: Uint8Array, grammar: Uint8Array): Promise<void> {
  const compiled = (bytes: Uint8Array): WebAssembly.Module => new WebAssembly.Module(bytes as BufferSource);
  loading ??= Parser.init({
    instantiateWasm(
      imports: WebAssembly.Imports,
      deliver: (...made: [WebAssembly.Instance, WebAssembly.Module]) => void,
    ) {
      const module = compiled(runtime);
      deliver(new WebAssembly.Instance(module, imports), module);
    },
  }).then(() => void (language = Language.loadSync(compiled(grammar))));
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

const STEP_MILLISECONDS = 3;
const STEP_NODES = 500;

function* copyTree(tree: Tree, origin: number, hasError: boolean): Steps<Cst> {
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
    for (let node = root, count = 1; ; count++) {
      if (count % STEP_NODES === 0) yield;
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

function* treeOf(source: string): Steps<Tree> {
  if (!language) throw new Error('The Rust grammar is not loaded yet.');
  const parser = spare ?? new Parser().setLanguage(language);
  spare = undefined;
  try {
    // tree-sitter's own `hasError` stays false while it recovers, so only the clock can tell.
    for (let spent = 0; spent <= LIMITS.parseTime.value; yield) {
      const started = Date.now();
      const tree = parser.parse(source, null, { progressCallback: () => Date.now() > started + STEP_MILLISECONDS });
      if (tree) return tree;
      spent += Date.now() - started;
    }
    throw new LimitError('parseTime');
  } finally {
    release(parser);
  }
}

function release(parser: Parser): void {
  spare?.delete();
  parser.reset();
  spare = parser;
}

/** Parses `source`, whose first character has the offset `origin` in the document. */
export function* parse(source: string, origin: number): Steps<Parsed> {
  const tree = yield* treeOf(source);
  try {
    const { hasError } = tree.rootNode;
    return { root: yield* copyTree(tree, origin, hasError), hasError };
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
