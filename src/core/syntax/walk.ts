import type { Node } from './ast';
import { contains, firstEndingAfter, type Span } from './span';

/** Properties that hold data rather than syntax. */
const NOT_CHILDREN = new Set([
  'entry',
  'entries',
  'call',
  'cfg',
  'defaultWhen',
  'expansion',
  'imports',
  'label',
  'literal',
  'words',
]);

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

function childGroups(node: Node): (readonly Node[])[] {
  const groups: (readonly Node[])[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object' || NOT_CHILDREN.has(key)) continue;
    if (isNode(value)) groups.push([value]);
    else if (Array.isArray(value) && isNode(value[0])) groups.push(value as Node[]);
  }
  return groups;
}

/** Calls `visitor` on a node and all below it. Returning `false` skips a node's children. */
export function visit(node: Node, visitor: (node: Node) => unknown): void {
  if (visitor(node) === false) return;
  for (const group of childGroups(node)) for (const child of group) visit(child, visitor);
}

export function findAll<Found extends Node>(root: Node, test: (node: Node) => node is Found): Found[];
export function findAll(root: Node, test: (node: Node) => boolean): Node[];
export function findAll(root: Node, test: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  visit(root, (node) => (test(node) ? found.push(node) : undefined));
  return found;
}

/** The nodes that contain a non-empty span, outermost first. */
export function chainTo(root: Node, span: Span): Node[] {
  const chain: Node[] = [];
  for (let node: Node | undefined = root; node;) {
    chain.push(node);
    const groups = childGroups(node);
    node = groups
      .map((group) => group[firstEndingAfter(group, span.start)])
      .find((child) => child && contains(child, span));
  }
  return chain;
}
