import { Language, type LogCallback, Parser, type Tree } from 'web-tree-sitter';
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

const STEP_REPORTS = 100;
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

/** Nothing if `givesUp` says so. It is asked after every hundred of the parser's operations. */
function* treeOf(
  source: string,
  givesUp: (reports: number, milliseconds: number) => boolean,
  log?: LogCallback,
): Steps<Tree | undefined> {
  if (!language) throw new Error('The Rust grammar is not loaded yet.');
  const parser = (spare ?? new Parser().setLanguage(language)).setLogger(log ?? null);
  spare = undefined;
  try {
    for (let [reports, spent, isOver] = [0, 0, false]; ; yield) {
      const started = Date.now();
      const progressCallback = (): boolean =>
        (isOver = givesUp(++reports, spent + Date.now() - started)) || reports % STEP_REPORTS === 0;
      const tree = parser.parse(source, null, { progressCallback });
      if (tree || isOver) return tree ?? undefined;
      spent += Date.now() - started;
    }
  } finally {
    release(parser);
  }
}

/** Good code takes at most nine operations for a character, and far less than a millisecond for a hundred. */
function isTooMuchWork(source: string, reports: number): boolean {
  return reports > 100 + source.length / 5;
}

/**
 * Recovery from errors can take cubic time, and only the parser's log tells of it. Logging is eight times slower, so
 * the text is first parsed without. The clock may cut that try short, and then the count decides all the same.
 */
function* boundedTree(source: string, mostRecoveries: number): Steps<Tree | undefined> {
  const tree = yield* treeOf(source, (reports, spent) => isTooMuchWork(source, reports) || spent > 50 + reports);
  if (tree && (!tree.rootNode.hasError || mostRecoveries === 0)) return tree;
  tree?.delete();
  let recoveries = 0;
  return yield* treeOf(
    source,
    (reports) => isTooMuchWork(source, reports) || recoveries > mostRecoveries,
    (message) => void (recoveries += Number(message.startsWith('resume') || message.startsWith('recover_to'))),
  );
}

function release(parser: Parser): void {
  spare?.delete();
  parser.reset();
  spare = parser;
}

/** Parses `source`, whose first character has the offset `origin` in the document. */
export function* parse(source: string, origin: number): Steps<Parsed> {
  const tree = yield* boundedTree(source, LIMITS.parseRecovery.value);
  if (!tree) throw new LimitError('parseRecovery');
  try {
    const { hasError } = tree.rootNode;
    return { root: yield* copyTree(tree, origin, hasError), hasError };
  } finally {
    tree.delete();
  }
}

/** The same, and nothing if it has an error. */
export function* parseStrictly(source: string, origin: number): Steps<Cst | undefined> {
  const tree = yield* boundedTree(source, 0);
  try {
    return tree && !tree.rootNode.hasError ? yield* copyTree(tree, origin, false) : undefined;
  } finally {
    tree?.delete();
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
