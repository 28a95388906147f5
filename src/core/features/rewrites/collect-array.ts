import {
  argOf,
  declOf,
  hasStructural,
  Impls,
  lengthOf,
  lowerType,
  nameOf,
  peelReferences,
  type Type,
  unseen,
} from '../../eval';
import { isOldEdition, supports } from '../../project/toolchain';
import type { NodeOf } from '../../syntax/ast';
import { type Edit, replacing } from '../../syntax/edit';
import { keepingComments } from '../edits/replace';
import { isConstContext } from '../selection/passage';
import { type Action, type Rewrite, rewriteFor, type Site, stdCall } from './rewrite';

type Call = NodeOf<'method'>;

/** Drops `.name(…)` from a chain, keeping any comment in it. */
function dropping({ target }: Site, call: Call, text = ''): Edit {
  return keepingComments(target.analysis.file.text, replacing({ start: call.receiver.end, end: call.end }, text));
}

/** `array.iter().map(f).collect()` needs no iterator at all. */
function asArrayMap(site: Site, collect: Call, wanted: Type): Edit[] | undefined {
  let source = collect.receiver;
  let maps = 0;
  for (let map; (map = stdCall(site, source, 'map')); maps++) source = map.receiver;
  const copied = stdCall(site, source, 'copied', 'cloned');
  const start = stdCall(site, copied?.receiver ?? source, 'iter', 'into_iter');
  if (!start || maps === 0) return undefined;
  const owner = site.typeOf(start.receiver);
  const array = peelReferences(owner);
  const length = lengthOf(argOf(array, 1));
  if (nameOf(array) !== 'array' || length === undefined || length !== lengthOf(argOf(wanted, 1))) return undefined;
  const movesItems = start.name.text === 'into_iter' && nameOf(owner) === 'array' && !isOldEdition(site.toolchain);
  if (start.name.text === 'into_iter' && !movesItems && nameOf(owner) !== '&') return undefined;
  if (copied && (movesItems || hasStructural('Copy', argOf(array)) !== true)) return undefined;
  if (!supports(site.toolchain, movesItems || copied ? 55 : 77)) return undefined;
  return [
    dropping(site, start, movesItems || copied ? '' : '.each_ref()'),
    ...(copied ? [dropping(site, copied)] : []),
    dropping(site, collect),
  ];
}

function asCheckedConversion(
  { textOf, toolchain, target }: Site,
  collect: Call,
  wanted: Type,
  needsPath: boolean,
): Edit[] | undefined {
  if (toolchain.lacksStd || !supports(toolchain, 48)) return undefined;
  const length = lengthOf(argOf(wanted, 1));
  // `expect` would need the items to be `Debug`.
  const check = `.unwrap_or_else(|items: Vec<_>| panic!("${length === undefined ? 'wrong number of items:' : `expected ${length} items, found`} {}", items.len()))`;
  const tail = { start: collect.name.start, end: collect.end };
  const ending = (text: string): Edit =>
    keepingComments(target.analysis.file.text, replacing(tail, `collect::<Vec<_>>()${text}${check}`));
  const opening = (text: string): Edit => replacing({ start: collect.start, end: collect.start }, text);
  const [written] = collect.generics;
  if (needsPath)
    return [opening(`<${written ? textOf(written) : '_'} as std::convert::TryFrom<_>>::try_from(`), ending(')')];
  return written && written.kind !== 'inferredType'
    ? [opening(`<${textOf(written)}>::try_from(`), ending(')')]
    : [ending('.try_into()')];
}

export const collectArray: Rewrite = {
  name: 'Fix `collect()` into an array',
  offered:
    'On a `collect()` whose target is `[T; N]`, which does not compile. A mapped array of the right length becomes `array.map(..)`; anything else goes through a `Vec` and panics on the wrong length.',
  example: {
    before: 'let doubled: [u32; 3] = [1, 2, 3].into_iter().map(|n| n * 2).$0collect();',
    after: 'let doubled: [u32; 3] = [1, 2, 3].map(|n| n * 2);',
  },
  find(site): Action[] {
    const { expr, body } = site;
    if (expr.kind !== 'method' || expr.name.text !== 'collect' || expr.args.length > 0 || isConstContext(site))
      return [];
    const scope = body.scopeAt(expr);
    const [written] = expr.generics;
    const wanted = written && written.kind !== 'inferredType' ? lowerType(written, scope) : site.typeOf(expr);
    const impls = new Impls(scope, wanted);
    if (
      nameOf(wanted) !== 'array' ||
      impls.withMember('trait', 'collect').length > 0 ||
      impls.ofTrait({ std: 'iter::FromIterator' }, 'from_iter').length > 0
    )
      return [];
    // An unseen receiver is taken for an iterator; a type of this file may have a `collect` of its own.
    const receiver = peelReferences(site.typeOf(expr.receiver));
    if (declOf(receiver) || (!stdCall(site, expr, 'collect') && !unseen(receiver))) return [];
    const fix = (title: string, edits: Edit[] | undefined): Action[] =>
      (edits
        ? rewriteFor(
            site,
            title,
            edits,
            (comparison) => unseen(receiver) !== undefined || !comparison.newProblem('unknown'),
          )
        : []
      ).map((action) => ({ ...action, kind: 'quickfix' }));
    const mapped = fix('Map the array instead of collecting', asArrayMap(site, expr, wanted));
    if (mapped.length > 0) return mapped;
    return fix(
      'Collect into a `Vec` and check the length',
      asCheckedConversion(site, expr, wanted, isOldEdition(site.toolchain)),
    );
  },
};
