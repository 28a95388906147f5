import type { Span } from '../span';
import { binding, block, fn } from './blocks';
import { chain } from './chains';
import { closure } from './closures';
import type { Config } from './config';
import { arm, control } from './control';
import { alternatives, bracketed, field, macro, struct } from './lists';
import { assignment, binary, index, pair } from './pairs';
import { concat, type Context, type Rewrite, type Shape } from './shape';
import { GivingUp, type Node } from './tree';

// Each construct tries its layouts in rustfmt's order. One that does not fit gives nothing, and its parent tries another.

const MOST_LAYOUTS = 200_000;

function sequence(parts: readonly (string | Node)[], shape: Shape): Rewrite {
  let text: Rewrite = '';
  for (const part of parts) {
    const room: Shape = shape.shrunk(shape.extraOffset(text));
    text = concat(text, typeof part === 'string' ? room.wrap(part) : room.rewrite(part));
    if (text === undefined) break;
  }
  return text;
}

function layOut(node: Node, shape: Shape, isStatement: boolean): Rewrite {
  switch (node.kind) {
    case 'verbatim':
      return node.text;
    case 'name':
      return shape.wrap(node.text);
    case 'literal': {
      const mayStickOut =
        /^r/.test(node.text) || (shape.config.is2024 && node.text.startsWith('"') && !/[^\\]\n/.test(node.text));
      return mayStickOut ? node.text : shape.wrap(node.text);
    }
    case 'sequence':
      return sequence(node.parts, shape);
    case 'flat':
      return sequence(node.parts, shape.with({ width: Infinity }));
    case 'unary':
    case 'prefix':
    case 'jump':
      // A jump keeps a column for a `;`, even where its statement has kept one.
      return concat(
        node.text,
        shape.shrunk(node.text.length, Number(isStatement && node.kind === 'jump')).rewrite(node.inner),
      );
    case 'paren':
      return concat('(', shape.shrunk(1, 1).rewrite(node.inner), ')');
    case 'field':
    case 'fieldPattern':
      return field(node, shape);
    case 'call':
    case 'macro':
    case 'tuple':
    case 'array':
    case 'generics': {
      const name = node.callee ? shape.rewrite(node.callee) : '';
      return name === undefined ? undefined : (node.kind === 'macro' ? macro : bracketed)(node, name, shape);
    }
    case 'struct':
      return struct(node, shape);
    case 'or':
      return alternatives(node, shape);
    case 'chain':
      return chain(node, shape);
    case 'binary':
      return binary(node, shape);
    case 'cast':
    case 'range':
    case 'repeat':
      return pair(node, shape);
    case 'index':
      return index(node, shape);
    case 'assign':
      return assignment(
        concat(shape.shrunk(0, node.text.length + 1).rewrite(node.left), ' ', node.text),
        node.right,
        shape,
      );
    case 'let':
      return binding(node, shape, 0);
    case 'closure':
      return closure(node, shape);
    case 'block':
      return block(node, shape, !isStatement || /^(unsafe|const|async)/.test(node.prefix));
    case 'arm':
      return arm(node, shape);
    case 'fn':
      return fn(node, shape);
    default:
      return control(node, shape, isStatement);
  }
}

/** Remembers each layout, since nested calls would otherwise take exponential time. */
export function contextOf(source: string, config: Config, isTouched: (span: Span) => boolean): Context {
  const known = new Map<Node, Map<string, Rewrite>>();
  let count = 0;
  const rewrite = (node: Node, shape: Shape, isStatement: boolean): Rewrite => {
    if (++count > MOST_LAYOUTS) throw new GivingUp();
    if (node.kind === 'name' || node.kind === 'literal' || node.kind === 'verbatim') return layOut(node, shape, false);
    const key = [
      shape.indent,
      shape.width,
      shape.offset,
      shape.isInMacro,
      shape.forcesOneLineChain,
      isStatement,
    ].join();
    const layouts = known.get(node) ?? new Map<string, Rewrite>();
    if (!layouts.has(key)) {
      known.set(node, layouts.set(key, layOut(node, shape, isStatement)));
    }
    return layouts.get(key);
  };
  return { source, config, isTouched, rewrite };
}
