import { isInteger, isReference, nameOf, peelReferences } from '../../eval';
import { type Expr, plainName, unwrapParens } from '../../syntax/ast';
import { type Edit, replacing } from '../../syntax/edit';
import { wordsIn } from '../../syntax/lexer';
import { findAll } from '../../syntax/walk';
import { keepingComments } from '../edits/replace';
import { literalIn } from '../target/written-number';
import { type Rewrite, rewriteFor, stdCall } from './rewrite';

function bare(expr: Expr): Expr {
  const inner = unwrapParens(expr);
  return inner.kind === 'block' &&
    inner.flavor === 'plain' &&
    !inner.label &&
    inner.statements.length === 0 &&
    inner.tail
    ? bare(inner.tail)
    : inner;
}

export const foldSum: Rewrite = {
  name: 'Turn a `fold` into `sum`',
  offered:
    'On a `fold` from 0 whose closure only adds one term to the total. Integers only: an empty float `sum` is `-0.0`, and the `fold` gives `0.0`.',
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
    const isItself = item.pattern.kind === 'binding' && !item.type && plainName(term) === item.pattern.name.text;
    const edit = (start: number, end: number, text: string): Edit =>
      keepingComments(target.analysis.file.text, replacing({ start, end }, text));
    const sum = `sum::<${type}>()`;
    // The item's pattern and the term stay in place, so that their types can be compared afterwards.
    const edits = isItself
      ? [edit(fold.name.start, fold.end, sum)]
      : [
          edit(fold.name.start, item.start, `map(${closure.isMove ? 'move ' : ''}|`),
          // A reference may lead into the item, which the new closure drops.
          edit(item.end, term.start, isReference(typeOf(term)) ? '| *' : '| '),
          edit(term.end, fold.end, `).${sum}`),
        ];
    return rewriteFor(site, `Use \`${isItself ? '' : 'map(..).'}${sum}\``, edits);
  },
};
