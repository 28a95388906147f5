import { argOf, isReference, isSequence, nameOf, peelReferences, typeText } from '../../eval';
import { supports } from '../../project/toolchain';
import { type Expr, type NodeOf, unwrapParens } from '../../syntax/ast';
import { replacing } from '../../syntax/edit';
import { constantInteger } from '../edits/lints';
import { keepingComments } from '../edits/replace';
import { constArgument, isPure, type Rewrite, rewriteFor, type Site, stdCall } from './rewrite';

/** Which end of the slice an index takes, and the expression for how many items. */
function endOf(site: Site, { base, index }: NodeOf<'index'>): { end: 'first' | 'last'; count: Expr } | undefined {
  const range = unwrapParens(index);
  if (range.kind !== 'range' || range.inclusive) return undefined;
  const isLength = (expr: Expr): boolean => {
    const call = stdCall(site, expr, 'len');
    return call !== undefined && site.textOf(call.receiver) === site.textOf(base) && isPure(site, base);
  };
  const from = range.from && unwrapParens(range.from);
  if (from?.kind === 'binary' && from.operator === '-' && isLength(from.left) && (!range.to || isLength(range.to)))
    return { end: 'last', count: from.right };
  return range.to && (!from || constantInteger(site.body, from) === 0n) ? { end: 'first', count: range.to } : undefined;
}

export const endChunk: Rewrite = {
  name: 'Use `first_chunk` or `last_chunk`',
  offered:
    'On `s[..N].try_into().unwrap()` and `s[s.len() - N..].try_into().unwrap()`, when the target is an array of that constant length. Rust 1.77.',
  example: {
    before: 'let data = vec![1u8, 2, 3];\nlet head: [u8; 2] = data[..2].$0try_into().unwrap();',
    after: 'let data = vec![1u8, 2, 3];\nlet head: [u8; 2] = *data.first_chunk::<2>().unwrap();',
  },
  find(site) {
    const { expr, body, target, textOf, typeOf } = site;
    const unwrap = expr.kind === 'method' ? stdCall(site, expr, 'unwrap', 'expect') : undefined;
    const conversion = unwrap && stdCall(site, unwrap.receiver, 'try_into');
    if (!conversion || body.problems.has(conversion) || !supports(site.toolchain, 77)) return [];
    const receiver = unwrapParens(conversion.receiver);
    const slice = receiver.kind === 'reference' ? unwrapParens(receiver.operand) : receiver;
    if (slice.kind !== 'index' || !isSequence(peelReferences(typeOf(slice.base)))) return [];
    const taken = endOf(site, slice);
    const count = taken && constArgument(site, taken.count);
    const result = typeOf(expr);
    const array = peelReferences(result);
    if (!count || nameOf(array) !== 'array' || typeText(argOf(array, 1)) !== String(count.value ?? count.text))
      return [];
    const method = `${taken.end}_chunk${nameOf(result) === '&mut' ? '_mut' : ''}`;
    const text = `${isReference(result) ? '' : '*'}${textOf(slice.base)}.${method}::<${count.text}>()`;
    const edits = [keepingComments(target.analysis.file.text, replacing(unwrap.receiver, text))];
    return rewriteFor(site, `Use \`${method}::<${count.text}>()\``, edits);
  },
};
