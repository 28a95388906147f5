// Reads tokens only, so that what the evaluator overlooks is still found.
import { isGroup, isLiteralToken, splitAt, tokenTrees } from '../../../src/core/syntax/token-tree';

function isPlainLiteral(trees) {
  return trees.length === (trees[0].text === '-' ? 2 : 1) && isLiteralToken(trees.at(-1));
}

/** The index of the first `text` outside angle brackets, which token trees do not group. */
function indexOutsideAngles(trees, text) {
  let depth = 0;
  return trees.findIndex((tree) => {
    if (depth === 0 && tree.text === text) return true;
    if (/^<+$/.test(tree.text)) depth += tree.text.length;
    if (/^>+$/.test(tree.text)) depth -= tree.text.length;
    return false;
  });
}

function spelled(trees) {
  return trees.map((tree) => (isGroup(tree) ? tree.text + spelled(tree.trees) + tree.close.text : tree.text)).join(' ');
}

function rangeOf(trees) {
  return { start: trees[0].start, end: trees.at(-1).end };
}

/** What goes before the name of a constant in the braces after `head`. Nothing where that takes a generic argument. */
function prefixWithin(head) {
  const keyword = head.findIndex(({ text }) => /^(fn|impl|trait)$/.test(text));
  if (keyword < 0 || head[keyword].text === 'fn') return '';
  if (head[keyword].text === 'trait' || head[keyword + 1]?.text === '<') return undefined;
  const where = head.findIndex(({ text }) => text === 'where');
  const target = head.slice(keyword + 1, where < 0 ? undefined : where);
  const at = indexOutsideAngles(target, 'for');
  return at < 0 ? `<${spelled(target)}>::` : `<${spelled(target.slice(at + 1))} as ${spelled(target.slice(0, at))}>::`;
}

function* flagsIn(trees) {
  for (const [index, body] of trees.entries()) {
    const keyword = trees.findLastIndex(({ text }, at) => at < index && /^(struct|impl)$/.test(text));
    if (!isGroup(body, '{') || keyword < 0) continue;
    for (const flag of splitAt(';', body.trees)) {
      const at = flag.findIndex(({ text }) => text === 'const');
      if (at < 0 || flag[at + 2]?.text !== '=' || flag[at + 1].text === '_') continue;
      const name = `${trees[keyword + 1].text}::${flag[at + 1].text}`;
      yield { name, read: `${name}.bits()`, isFlag: true, ...rangeOf(flag.slice(at + 3)) };
    }
  }
}

function* declaredAt(trees, index, prefix) {
  const [name, colon] = trees.slice(index + 1, index + 3);
  // After `<` or `,` it is a const parameter.
  if (colon?.text !== ':' || name.kind !== 'word' || name.text === '_' || /^[<,]$/.test(trees[index - 1]?.text)) return;
  let end = index;
  while (end < trees.length && trees[end].text !== ';') end++;
  const rest = trees.slice(index + 3, end);
  const equals = indexOutsideAngles(rest, '=');
  const value = rest.slice(equals + 1);
  if (equals < 0 || value.length === 0 || isPlainLiteral(value)) return;
  // A macro may give the name to something else than the value. The declared type has rustc reject that.
  const type = prefix ? '_' : spelled(rest.slice(0, equals));
  yield { name: prefix + name.text, read: prefix + name.text, type, ...rangeOf(value) };
}

function* constantsIn(trees, prefix) {
  let itemStart = 0;
  for (const [index, tree] of trees.entries()) {
    if (/^(const|static)$/.test(tree.text) && prefix !== undefined) yield* declaredAt(trees, index, prefix);
    if (isGroup(tree) && trees[index - 3]?.text !== 'macro_rules') {
      const isCall = trees[index - 1]?.text === '!' && trees[index - 2]?.kind === 'word';
      const macro = isCall ? trees[index - 2].text : '';
      if (macro.endsWith('bitflags')) yield* flagsIn(tree.trees);
      // There a `static` names a key, not the value.
      else if (macro.endsWith('thread_local')) yield* constantsIn(tree.trees, undefined);
      else if (isCall) yield* constantsIn(tree.trees, prefix);
      else yield* constantsIn(tree.trees, tree.text === '{' ? prefixWithin(trees.slice(itemStart, index)) : '');
    }
    if (tree.text === ';' || tree.text === '{') itemStart = index + 1;
  }
}

/** Each computed constant and each flag, with the range of its expression and the code that reads it from there. */
export function findConstants(text) {
  return [...constantsIn(tokenTrees(text, { start: 0, end: text.length }) ?? [], '')];
}
