import { append } from '../../collections';
import { query } from '../../query';
import { macroCallOf, type Node } from '../../syntax/ast';
import { codeTokens, type Token } from '../../syntax/lexer';
import { visit } from '../../syntax/walk';
import type { Body } from '../infer/body';
import { ASSERTIONS } from '../infer/macro';
import type { Local } from '../names/scope';

/** The arguments of a std macro that come before its message. */
export function leadingArguments(body: Body, node: Node): readonly Node[] {
  const name = body.messages.get(node)?.macro ?? '';
  const operator = ASSERTIONS.get(name);
  const count = operator ? 2 : Number(operator === '' || name.startsWith('write'));
  return (node.kind === 'macro' && node.args?.slice(0, count)) || [];
}

/** The code directly in a node, as it is once macros are expanded. Operands come in the order that they are evaluated. */
export function childrenOf(body: Body, node: Node): readonly Node[] {
  const expansion = body.expansions.get(node) ?? body.patterns.get(node);
  if (expansion) return [expansion];
  const message = body.messages.get(node);
  if (message) return [...leadingArguments(body, node), ...message.values];
  const children: Node[] = [];
  visit(node, (each) => each === node || !children.push(each));
  return children.sort((a, b) => a.start - b.start);
}

/** Code that may do anything with the names in it. */
export function isUnreadCode(body: Body, node: Node): boolean {
  if (node.kind === 'opaque') return true;
  if (!macroCallOf(node) || body.expansions.has(node) || body.patterns.has(node)) return false;
  return body.problems.has(node) && !body.messages.has(node);
}

export const parentsIn = query((body: Body): ReadonlyMap<Node, Node> => {
  const parents = new Map<Node, Node>();
  const nodes: Node[] = [body.root];
  for (const node of nodes) {
    for (const child of childrenOf(body, node)) {
      parents.set(child, node);
      nodes.push(child);
    }
  }
  return parents;
});

export const usesOfLocals = query((body: Body): ReadonlyMap<Local, readonly Node[]> => {
  const uses = new Map<Local, Node[]>();
  for (const [node, meaning] of body.meanings) if (meaning.kind === 'local') append(uses, meaning.local, node);
  return uses;
});

/** The code of a body, and of the macros that were expanded in it. */
export function tokensOf(body: Body): Token[] {
  const files = new Set([...body.expansions.values()].map((root) => body.scopeAt(root).file));
  files.delete(body.scope.file);
  return codeTokens(body.scope.file.text, body.root).concat([...files].flatMap(({ text }) => codeTokens(text)));
}

export function descendantsOf(body: Body, root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(body, node)) nodes.push(child);
  return nodes;
}
