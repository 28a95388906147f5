import { parentsIn } from '../../eval';
import { supports } from '../../project/toolchain';
import type { Let, Node, NodeOf } from '../../syntax/ast';
import { type Edit, indentAt, replacing } from '../../syntax/edit';
import type { Span } from '../../syntax/span';
import { isTaken, usesName } from '../edits/helper';
import { shortened } from '../edits/plan';
import { keepingComments } from '../edits/replace';
import { callsAt } from './conversions';
import { type Action, constArgument, editOf, type Rewrite, type Site, stdCall } from './rewrite';
import { type Switch, switchToArrays } from './slices-to-arrays';

type Call = NodeOf<'method'>;

interface Method {
  readonly name: string;
  readonly since: number;
  readonly iterate?: string;
}

const METHODS: Readonly<Record<string, Method>> = {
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
  if (next?.kind !== 'let' || next.type || next.pattern.kind !== 'binding') return undefined;
  const { byReference, mutable, name } = next.pattern;
  const isOwnName = !byReference && !mutable && textOf(name) !== textOf(remainder.receiver);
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
    !usesName(body.scope.file.slice(body.root), name, '.') && !isTaken(body.scopeAt(call), name, call.start);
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
    replacing({ start: statement.start, end: pattern.end }, `let (${use ? name : '_'}, ${rest})`),
    ...(alias
      ? [replacing({ start: statement.end, end: alias.end }, '')]
      : remainders.map((each) => keepingComments(text, replacing(each, rest)))),
    ...(isDirect && source ? [replacing(source, name)] : []),
    ...(isDirect || !use ? [] : [replacing({ start: statement.end - 1, end: statement.end }, `;${rebinding}`)]),
  ];
  return { edits, sources: [pattern] };
}

function asArrays(site: Site, call: Call): Action[] {
  const [count] = call.args;
  const { name, since, iterate } = METHODS[call.name.text] as Method;
  const size = count && supports(site.toolchain, since) ? constArgument(site, count) : undefined;
  if (!count || !size || size.value === 0n) return [];
  const method = `${name}::<${size.text}>()`;
  const common = {
    call,
    title: `Use \`${method}\``,
    length: String(size.value ?? size.text),
    size: site.textOf(count),
  };
  const ending = (end: Span, text: string): Edit => editOf(site, call.name.start, end.end, method + text);
  if (!iterate) return switchToArrays(site, { ...common, edits: [ending(call, '')], sources: [call] });
  const remainder = remainderCall(site, call);
  if (remainder) return switchToArrays(site, { ...common, edits: [ending(remainder, '.1')], sources: [] });
  const both = bindingBoth(site, call, iterate);
  if (both) return switchToArrays(site, { ...common, ...both, edits: [ending(call, ''), ...both.edits] });
  const user = parentsIn(site.body).get(call);
  // Clippy asks for the slice's own method in place of these.
  const asked = user?.kind === 'method' && user.receiver === call ? stdCall(site, user, 'count', 'nth') : undefined;
  if (asked) {
    const own = asked.name.text === 'count' ? 'len' : iterate.replace('iter', 'get');
    const edits = [ending(call, '.0'), replacing(asked.name, own)];
    const settled = own === 'len' ? [call, asked] : [call];
    const actions = switchToArrays(site, { ...common, edits, sources: [], settled });
    if (actions.length > 0) return actions;
  }
  const items = user?.kind === 'for' ? '.0' : `.0.${iterate}()`;
  return switchToArrays(site, { ...common, edits: [ending(call, items)], sources: [call] });
}

export const arrayChunks: Rewrite = {
  name: 'Use `as_chunks` or `array_windows`',
  offered:
    'On `chunks_exact(N)` or `chunks_exact_mut(N)` (Rust 1.88) and `windows(N)` (Rust 1.94), where N is a constant or a const parameter; also anywhere on the head of a loop over them, and on the conversion of an item. That conversion goes: `try_into()` or `try_from(..)` with `unwrap()`, `?`, `ok()?`, `map_err(..)?` or the like. A closure parameter `&[T]` becomes `&[T; N]`, and a later `remainder()` becomes the second half of the pair. Every other use must be in sight and mean the same for an array: indexing, slice methods, printing, or an argument that is declared as a slice. Not when an item is returned, compared or matched as a slice.',
  example: {
    before:
      'let bytes = [1u8, 0, 2, 0];\nlet words: Vec<u16> = bytes.$0chunks_exact(2).map(|c| u16::from_le_bytes(c.try_into().unwrap())).collect();',
    after:
      'let bytes = [1u8, 0, 2, 0];\nlet words: Vec<u16> = bytes.as_chunks::<2>().0.iter().map(|c| u16::from_le_bytes(*c)).collect();',
  },
  find(site) {
    const calls = callsAt(site, Object.keys(METHODS));
    return calls.flatMap((call) =>
      asArrays(site, call).map((action) =>
        calls.length > 1
          ? { ...action, title: `${action.title} on \`${shortened(site.textOf(call.receiver))}\`` }
          : action,
      ),
    );
  },
};
