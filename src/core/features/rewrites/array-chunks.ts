import { FORMAT_MACROS, isIterator, partsOf, stdMacroOf } from '../../eval';
import { supports } from '../../project/toolchain';
import type { Node } from '../../syntax/ast';
import { replacing } from '../../syntax/edit';
import { chainTo, findAll } from '../../syntax/walk';
import type { Comparison } from '../edits/comparison';
import { foreseenPanic } from '../edits/lints';
import { keepingComments } from '../edits/replace';
import { constArgument, type Rewrite, rewriteFor, type Site, stdCall } from './rewrite';

/** Whether the code that uses a node means the same now that the node holds arrays in place of slices. */
function toleratesArrays(
  { body, typeOf }: Site,
  comparison: Comparison,
  retyped: ReadonlySet<Node>,
  node: Node,
): boolean {
  if (node.kind === 'binding') {
    const name = node.name.text;
    const isUnread = (other: Node): boolean =>
      other.start >= node.end &&
      (other.kind === 'opaque' || (other.kind === 'macro' && !other.args)) &&
      other.words.has(name);
    return findAll(body.root, isUnread).length === 0;
  }
  const chain = chainTo(body.root, node);
  const parent = chain[chain.indexOf(node) - 1];
  const after = parent && comparison.counterpart(parent);
  switch (parent?.kind) {
    case 'method': {
      const [old, next] = [body.meanings.get(parent), after && comparison.after.meanings.get(after)];
      // A conversion or comparison goes by the exact type.
      const isSameMethod =
        old?.kind === 'builtin' &&
        next?.kind === 'builtin' &&
        old.row === next.row &&
        [undefined, 'iter::Iterator', 'iter::IntoIterator'].includes(old.row.owner.trait);
      return (
        isSameMethod &&
        !body.problems.has(parent) &&
        (node === parent.receiver || node.kind === 'closure' || parent.name.text === 'zip')
      );
    }
    case 'index':
      return after !== undefined && !foreseenPanic(comparison.after, after);
    case 'macro':
      return (
        FORMAT_MACROS.has(stdMacroOf(body.scopeAt(parent), parent) ?? '') && !partsOf(typeOf(node)).some(isIterator)
      );
    case 'let':
      return !parent.type && parent.pattern.kind === 'binding';
    case 'for':
    case 'field':
      return true;
    case 'paren':
    case 'tuple':
    case 'closure':
    case 'block':
      return retyped.has(parent);
    default:
      return false;
  }
}

export const arrayChunks: Rewrite = {
  name: 'Use `as_chunks` or `array_windows`',
  offered:
    'On `chunks_exact(N)` (Rust 1.88) or `windows(N)` (Rust 1.94) with a constant N, when every use of the items is in sight and means the same for an array: indexing, slice methods, printing. Not when an item is passed on, compared, converted or matched as a slice.',
  example: {
    before: 'let sums: Vec<i32> = [1, 2, 3, 4].$0chunks_exact(2).map(|pair| pair[0] + pair[1]).collect();',
    after: 'let sums: Vec<i32> = [1, 2, 3, 4].as_chunks::<2>().0.iter().map(|pair| pair[0] + pair[1]).collect();',
  },
  find(site) {
    const { expr, target } = site;
    const call = expr.kind === 'method' ? stdCall(site, expr, 'chunks_exact', 'windows') : undefined;
    const size = call?.args[0] ? constArgument(site, call.args[0]) : undefined;
    const isWindows = call?.name.text === 'windows';
    if (!call || !size?.value || !supports(site.toolchain, isWindows ? 94 : 88)) return [];
    const method = `${isWindows ? 'array_windows' : 'as_chunks'}::<${size.text}>()`;
    const isLooped = target.parents.at(-1)?.kind === 'for';
    const text = isWindows ? method : `${method}.0${isLooped ? '' : '.iter()'}`;
    const edits = [
      keepingComments(target.analysis.file.text, replacing({ start: call.name.start, end: call.end }, text)),
    ];
    return rewriteFor(site, `Use \`${method}\``, edits, (comparison) => {
      const retyped = new Set([call, ...comparison.retyped()]);
      return (
        !comparison.newProblem('unknown') &&
        [...retyped].every((node) => !node.expansion && toleratesArrays(site, comparison, retyped, node))
      );
    });
  },
};
