import { parentsIn } from '../../eval';
import { supports } from '../../project/toolchain';
import type { Let, Node, NodeOf } from '../../syntax/ast';
import { type Edit, indentAt, replacing } from '../../syntax/edit';
import type { Span } from '../../syntax/span';
import { isTaken } from '../edits/helper';
import { keepingComments } from '../edits/replace';
import { constArgument, type Rewrite, type Site, stdCall } from './rewrite';
import { type Switch, switchToArrays } from './slices-to-arrays';

type Call = NodeOf<'method'>;

const METHODS: Readonly<Record<string, { readonly name: string; readonly since: number; readonly iterate?: string }>> =
  {
    chunks_exact: { name: 'as_chunks', since: 88, iterate: 'iter' },
    chunks_exact_mut: { name: 'as_chunks_mut', since: 88, iterate: 'iter_mut' },
    windows: { name: 'array_windows', since: 94 },
  };

function remainderCall(site: Site, chunks: Node): Call | undefined {
  const user = parentsIn(site.body).get(chunks);
  const isAsked = user?.kind === 'method' && user.receiver === chunks && /^(into_)?remainder$/.test(user.name.text);
  return isAsked && !user.expansion && site.body.meanings.has(user) ? user : undefined;
}

/** The loop that a use of an iterator is the source of, as it is, by `&mut` or by `by_ref()`. */
function loopSource({ body }: Site, use: Node): Node | undefined {
  const parents = parentsIn(body);
  const user = parents.get(use);
  const isLent = user?.kind === 'reference' || (user?.kind === 'method' && user.name.text === 'by_ref');
  const source = isLent ? user : use;
  const loop = parents.get(source);
  return loop?.kind === 'for' && loop.source === source ? source : undefined;
}

/** A `let` that does no more than name the remainder, directly after that of the chunks. */
function aliasOf({ body, textOf }: Site, statement: Let, remainder: Call): Let | undefined {
  const next = parentsIn(body).get(remainder);
  const isPlain = next?.kind === 'let' && !next.type && next.pattern.kind === 'binding' && !next.pattern.byReference;
  const isOwnName =
    isPlain && textOf(next.pattern) !== textOf(remainder.receiver) && !textOf(next.pattern).startsWith('mut ');
  return isOwnName && textOf({ start: statement.end, end: next.start }).trim() === '' ? next : undefined;
}

/** For `let chunks = …;` whose remainder is asked for later: binds both halves of the pair. */
function bindingBoth(site: Site, call: Call, iterate: string): Pick<Switch, 'edits' | 'sources'> | undefined {
  const { body, target, textOf } = site;
  const parents = parentsIn(body);
  const statement = parents.get(call);
  if (statement?.kind !== 'let' || statement.type || statement.pattern.kind !== 'binding') return undefined;
  const { pattern } = statement;
  const local = body.bindings.get(pattern)?.local;
  const uses = [...body.meanings].flatMap(([node, meaning]) =>
    meaning.kind === 'local' && meaning.local === local ? node : [],
  );
  const remainders = uses.flatMap((use) => remainderCall(site, use) ?? []);
  if (remainders.length === 0 || uses.some((use) => use.expansion)) return undefined;
  const { text } = target.analysis.file;
  const isFree = (name: string): boolean =>
    !body.scope.file.slice(body.root).match(new RegExp(`(?<![.\\w])${name}\\b`)) &&
    !isTaken(body.scopeAt(call), name, call.start);
  const alias = remainders.length === 1 ? aliasOf(site, statement, remainders[0] as Call) : undefined;
  const rest = alias ? textOf(alias.pattern) : ['remainder', 'leftover', 'rest'].find(isFree);
  if (!rest) return undefined;
  const name = pattern.name.text;
  const [use, another] = uses.filter((each) => !remainderCall(site, each));
  const source = use && !another ? loopSource(site, use) : undefined;
  const block = parents.get(statement);
  const loop = source && parents.get(source);
  // A loop that is the only other use, and is run once, can take the slice of arrays itself.
  const isDirect = loop !== undefined && [parents.get(loop), parents.get(parents.get(loop) as Node)].includes(block);
  const indent = indentAt(text, statement.start);
  const rebinding = `\n${indent}let ${textOf({ start: statement.start + 'let '.length, end: pattern.end }).trim()} = ${name}.${iterate}();`;
  const edits = [
    replacing({ start: statement.start, end: pattern.end }, `let (${name}, ${rest})`),
    ...(alias
      ? [replacing({ start: statement.end, end: alias.end }, '')]
      : remainders.map((each) => keepingComments(text, replacing(each, rest)))),
    ...(isDirect && source ? [replacing(source, name)] : []),
    ...(isDirect || !use ? [] : [replacing({ start: statement.end - 1, end: statement.end }, `;${rebinding}`)]),
  ];
  return { edits, sources: [pattern] };
}

export const arrayChunks: Rewrite = {
  name: 'Use `as_chunks` or `array_windows`',
  offered:
    'On `chunks_exact(N)` or `chunks_exact_mut(N)` (Rust 1.88) and `windows(N)` (Rust 1.94), where N is a constant or a const parameter. A `try_into().unwrap()` of an item goes, and a later `remainder()` becomes the second half of the pair. Every other use must be in sight and mean the same for an array: indexing, slice methods, printing, or an argument that is declared as a slice. Not when an item is returned, compared or matched as a slice.',
  example: {
    before:
      'let bytes = [1u8, 0, 2, 0];\nlet words: Vec<u16> = bytes.$0chunks_exact(2).map(|c| u16::from_le_bytes(c.try_into().unwrap())).collect();',
    after:
      'let bytes = [1u8, 0, 2, 0];\nlet words: Vec<u16> = bytes.as_chunks::<2>().0.iter().map(|c| u16::from_le_bytes(*c)).collect();',
  },
  find(site) {
    const { expr, target } = site;
    const call = expr.kind === 'method' ? stdCall(site, expr, ...Object.keys(METHODS)) : undefined;
    const size = call?.args[0] ? constArgument(site, call.args[0]) : undefined;
    const { name, since = 0, iterate } = METHODS[call?.name.text ?? ''] ?? {};
    if (!call || !size || size.value === 0n || !supports(site.toolchain, since)) return [];
    const method = `${name ?? ''}::<${size.text}>()`;
    const common = { title: `Use \`${method}\``, length: String(size.value ?? size.text) };
    const ending = (end: Span, text: string): Edit =>
      keepingComments(target.analysis.file.text, replacing({ start: call.name.start, end: end.end }, method + text));
    const remainder = iterate && remainderCall(site, call);
    if (remainder) return switchToArrays(site, { ...common, edits: [ending(remainder, '.1')], sources: [] });
    const both = iterate && bindingBoth(site, call, iterate);
    if (both) return switchToArrays(site, { ...common, ...both, edits: [ending(call, ''), ...both.edits] });
    const items = site.parents.at(-1)?.kind === 'for' ? '.0' : `.0.${iterate ?? ''}()`;
    return switchToArrays(site, { ...common, edits: [ending(call, iterate ? items : '')], sources: [call] });
  },
};
