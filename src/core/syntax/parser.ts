import { Language, type LogCallback, Parser, type Tree } from 'web-tree-sitter';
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
  }).then(() => void (parser = new Parser().setLanguage(Language.loadSync(compiled(grammar)))));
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

/** Nothing if `givesUp` says so. It is asked after every hundred of the parser's operations. */
function treeOf(source: string, givesUp: (reports: number) => boolean, log?: LogCallback): Tree | undefined {
  if (!parser) throw new Error('The Rust grammar is not loaded yet.');
  let reports = 0;
  try {
    return (
      parser.setLogger(log ?? null).parse(source, null, { progressCallback: () => givesUp(++reports) }) ?? undefined
    );
  } finally {
    // It would otherwise go on from where it gave up.
    parser.reset();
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
function boundedTree(source: string, mostRecoveries: number): Tree | undefined {
  const started = Date.now();
  const tree = treeOf(source, (reports) => isTooMuchWork(source, reports) || Date.now() - started > 50 + reports);
  if (tree && (!tree.rootNode.hasError || mostRecoveries === 0)) return tree;
  tree?.delete();
  let recoveries = 0;
  return treeOf(
    source,
    (reports) => isTooMuchWork(source, reports) || recoveries > mostRecoveries,
    (message) => void (recoveries += Number(message.startsWith('resume') || message.startsWith('recover_to'))),
  );
}

/** Parses `source`, whose first character has the offset `origin` in the document. */
export function parse(source: string, origin: number): Parsed {
  const tree = boundedTree(source, LIMITS.parseRecovery.value);
  if (!tree) throw new LimitError('parseRecovery');
  try {
    const { hasError } = tree.rootNode;
    return { root: copyTree(tree, origin, hasError), hasError };
  } finally {
    tree.delete();
  }
}

/** The same, and nothing if it has an error. */
export function parseStrictly(source: string, origin: number): Cst | undefined {
  const tree = boundedTree(source, 0);
  try {
    return tree && !tree.rootNode.hasError ? copyTree(tree, origin, false) : undefined;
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
