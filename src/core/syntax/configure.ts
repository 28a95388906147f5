import { conditionOf, type Predicate, readAttributes } from './attributes';
import { type Cst, isItemNode } from './parser';
import type { Span } from './span';

/** Whether code under a predicate is compiled; nothing if that is open. */
export type Decider = (predicate: Predicate) => boolean | undefined;

/** Code with its attributes, and when it is compiled. */
export interface Conditional extends Span {
  readonly cfg: Predicate;
}

/** Their attributes are the first of their own children. Any other node's are the siblings before it. */
const HOLDS_ATTRIBUTES = new Set(['match_arm', 'field_initializer', 'shorthand_field_initializer']);

function isAttribute(node: Cst | undefined): boolean {
  return node?.type === 'attribute_item';
}

/** The children `from` to `to` are one element with its attributes. */
function* conditionalsIn(text: string, { children, type }: Cst): Generator<Conditional & { from: number; to: number }> {
  for (let from = 0; from < children.length && !HOLDS_ATTRIBUTES.has(type); from++) {
    let to = from;
    while (isAttribute(children[to])) to++;
    if (to > from && children[to]?.type === 'visibility_modifier') to++;
    const [first, last] = [children[from] as Cst, children[to]];
    const hasAttributes = to > from || (HOLDS_ATTRIBUTES.has(first.type) && isAttribute(first.children[0]));
    const cfg = last && hasAttributes && conditionOf(readAttributes(text, { start: first.start, end: last.end }));
    if (cfg) yield { start: first.start, end: last.end, cfg, from, to };
    from = to;
  }
}

export function allConditionals(text: string, node: Cst): Conditional[] {
  return [...conditionalsIn(text, node), ...node.children.flatMap((child) => allConditionals(text, child))];
}

/**
 * Takes out the code that is not compiled, and the attributes of that which is, and gives the spans of both.
 * Items are left as they are, since names are looked up among those of every build.
 */
export function configure(text: string, node: Cst, decide: Decider): Conditional[] {
  const decided: Conditional[] = [];
  for (const { from, to, ...conditional } of [...conditionalsIn(text, node)].reverse()) {
    const element = node.children[to] as Cst;
    const isOn = isItemNode(element) ? undefined : decide(conditional.cfg);
    if (isOn === undefined) continue;
    decided.push(conditional);
    if (!isOn) node.children.splice(from, to - from + 1 + Number(node.children[to + 1]?.type === 'empty_statement'));
    else if (from < to)
      node.children.splice(
        from,
        to - from + 1,
        ...node.children.slice(from, to + 1).filter((child) => !isAttribute(child)),
      );
    else while (isAttribute(element.children[0])) element.children.shift();
  }
  const isNested = (child: Cst): boolean => node.type === 'block' && isItemNode(child);
  return [...decided, ...node.children.flatMap((child) => (isNested(child) ? [] : configure(text, child, decide)))];
}
