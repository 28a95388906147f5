import { isA, isInteger, isReference, nameOf, peelReferences } from '../../eval';
import { supports } from '../../project/toolchain';
import { type Expr, type Param, type Pattern, plainName, unwrapParens } from '../../syntax/ast';
import { type Edit, replacing } from '../../syntax/edit';
import { wordsIn } from '../../syntax/lexer';
import { findAll } from '../../syntax/walk';
import type { Comparison } from '../edits/comparison';
import { literalIn } from '../selection/written-number';
import { type Action, bare, calleeFor, editOf, type Rewrite, rewriteFor, type Site, stdCall } from './rewrite';

/** Whether a term is the item, or what the item refers to. `sum` takes either. */
function isItem(pattern: Pattern, term: Expr): boolean {
  if (pattern.kind === 'referencePattern') return isItem(pattern.inner, term);
  const value = term.kind === 'unary' && term.operator === '*' ? term.operand : term;
  return pattern.kind === 'binding' && plainName(value) === pattern.name.text;
}

/** For `map.iter()` whose keys or values are ignored: the method that gives the others, and their pattern. */
function halfOfMap(site: Site, source: Expr, { pattern, type }: Param): { edit: Edit; pattern: Pattern } | undefined {
  if (source.kind !== 'method' || !/^(into_)?iter$/.test(source.name.text) || pattern.kind !== 'tuplePattern' || type)
    return undefined;
  const ignored = pattern.items.findIndex(({ kind }) => kind === 'wildcard');
  const kept = pattern.items[1 - ignored];
  const isMap = isA(peelReferences(site.typeOf(source.receiver)), 'map');
  const moves = source.name.text === 'into_iter' && !isReference(site.typeOf(source.receiver));
  if (!isMap || !kept || (moves && !supports(site.toolchain, 54))) return undefined;
  return { edit: replacing(source.name, (moves ? 'into_' : '') + (ignored === 0 ? 'values' : 'keys')), pattern: kept };
}

export const foldSum: Rewrite = {
  name: 'Turn a `fold` into `sum`',
  offered:
    'On a `fold` from 0 whose closure only adds one term to the total. It needs no `map` if the term is the item, and takes `values()` or `keys()` of a map whose other half is ignored. Integers only: an empty float `sum` is `-0.0`, and the `fold` gives `0.0`.',
  example: {
    before: 'let total = [1u32, 2, 3].iter().$0fold(0, |total, n| total + n * n);',
    after: 'let total = [1u32, 2, 3].iter().map(|n| n * n).sum::<u32>();',
  },
  find(site) {
    const { expr, target, typeOf } = site;
    const fold = expr.kind === 'method' ? stdCall(site, expr, 'fold') : undefined;
    const [initial, closure] = fold?.args ?? [];
    const zero = literalIn(initial)?.literal;
    const type = nameOf(typeOf(expr));
    if (
      !fold ||
      zero?.form !== 'int' ||
      zero.value !== 0n ||
      closure?.kind !== 'closure' ||
      !type ||
      !isInteger(typeOf(expr))
    )
      return [];
    const [total, item] = closure.params;
    const addition = bare(closure.body);
    if (total?.pattern.kind !== 'binding' || !item || addition.kind !== 'binary' || addition.operator !== '+')
      return [];
    const name = total.pattern.name.text;
    const side = [addition.left, addition.right].findIndex((operand) => plainName(bare(operand)) === name);
    const other = [addition.right, addition.left][side];
    const term = other && unwrapParens(other);
    if (!term || wordsIn(target.analysis.file.text, term).has(name) || nameOf(peelReferences(typeOf(term))) !== type)
      return [];
    if (findAll(term, (node) => node.kind === 'jump' || node.kind === 'try' || node.kind === 'macro').length > 0)
      return [];
    const half = halfOfMap(site, fold.receiver, item);
    const kept = half?.pattern ?? item;
    const pattern = half?.pattern ?? item.pattern;
    const sum = `sum::<${type}>()`;
    const keepsOthers = (comparison: Comparison): boolean =>
      !comparison.newProblem('unknown', ['Iterator']) && comparison.retyped.every((node) => node === fold.receiver);
    const offer = (title: string, ...edits: Edit[]): Action[] =>
      rewriteFor(site, `Use \`${title}\``, half ? [half.edit, ...edits] : edits, half && keepsOthers);
    const plain = isItem(pattern, term) ? offer(sum, editOf(site, fold.name.start, fold.end, sum)) : [];
    if (plain.length > 0) return plain;
    const [argument] = term.kind === 'call' ? term.args : [];
    const isPassed = argument && pattern.kind === 'binding' && plainName(argument) === pattern.name.text;
    const callee = isPassed && !isReference(typeOf(term)) && calleeFor(site, closure, term, argument);
    const direct = callee
      ? offer(`map(..).${sum}`, editOf(site, fold.name.start, fold.end, `map(${callee}).${sum}`))
      : [];
    if (direct.length > 0) return direct;
    // The item's pattern and the term stay in place, so that their types can be compared afterwards.
    return offer(
      `map(..).${sum}`,
      editOf(site, fold.name.start, kept.start, `map(${closure.isMove ? 'move ' : ''}|`),
      // A reference may lead into the item, which the new closure drops.
      editOf(site, kept.end, term.start, isReference(typeOf(term)) ? '| *' : '| '),
      editOf(site, term.end, fold.end, `).${sum}`),
    );
  },
};
