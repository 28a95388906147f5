import { truthOf } from '../../project/cfg';
import { query, untracked } from '../../query';
import { pathOf } from '../../syntax/ast';
import type { Attribute } from '../../syntax/attributes';
import { firstEndingAfter } from '../../syntax/span';
import type { Doubt } from '../types/problem';
import { flagsMacroAround } from './native-macros';
import { resolveWithin } from './resolve';
import type { Resolved } from './resolved';
import type { Decl, Scope } from './scope';
import { stdName } from './std-paths';

/** The attributes that rustc reads itself. They leave the item as it is written. */
const INERT = new Set(
  `cfg cfg_attr test bench ignore should_panic derive automatically_derived macro_export macro_use proc_macro
  proc_macro_derive proc_macro_attribute allow expect warn deny forbid deprecated must_use link link_name link_ordinal
  no_link repr export_name link_section no_mangle used inline cold naked no_builtins target_feature track_caller
  instruction_set doc no_implicit_prelude path panic_handler global_allocator non_exhaustive collapse_debuginfo
  debugger_visualizer thread_local linkage optimize coverage sanitize stable unstable lang fundamental may_dangle
  allow_internal_unstable allow_internal_unsafe`.split(/\s+/),
);

const TOOLS = new Set(['rustfmt', 'clippy', 'diagnostic', 'rust_analyzer', 'miri']);

/** Helpers of common derives, which are taken for helpers even where an unseen import could make them macros. */
const COMMON_HELPERS = new Set(['serde', 'error', 'strum', 'command', 'clap', 'schemars', 'num_enum']);

/** Well-known attribute macros that add code beside an item, or around its body, and change no value. */
const WRAPPING =
  /^(wasm_bindgen(::prelude)?::|pyo3::|no_panic::|tracing::)?(wasm_bindgen|pyclass|pyfunction|pymethods|no_panic|instrument)$/;

function isInert(path: string): boolean {
  if (WRAPPING.test(path)) return true;
  const [first = '', second] = path.split('::');
  return second === undefined ? INERT.has(first) || first.startsWith('rustc_') : TOOLS.has(first);
}

function resolveMacro({ entry, scope, assumptions }: Decl, written: string): Resolved {
  const segments = written
    .split('::')
    .flatMap((text) => (text ? pathOf({ text, start: entry.start, end: entry.start }).segments : []));
  const path = {
    kind: 'path',
    start: entry.start,
    end: entry.start,
    isGlobal: written.startsWith('::'),
    segments,
  } as const;
  return resolveWithin(scope, path, 'macro', assumptions).target;
}

export interface Derive {
  /** The name of std's derive. Absent for any other. */
  readonly std?: string;
  readonly attribute: Attribute;
}

export const derivesOf = query((decl: Decl): Derive[] =>
  decl.attributes.flatMap((attribute) =>
    (attribute.path === 'derive' ? (attribute.items ?? []) : []).map(({ path }) => {
      const target = untracked(() => resolveMacro(decl, path));
      return { std: target.kind === 'std' ? stdName(target.path) : undefined, attribute };
    }),
  ),
);

function isHelper(decl: Decl, { path, start }: Attribute): boolean {
  if (path === 'bitflags' && decl.container && flagsMacroAround(decl.container.scope)) return true;
  if (path.includes('::') || !derivesOf(decl).some(({ std, attribute }) => !std && attribute.start <= start))
    return false;
  const target = resolveMacro(decl, path);
  return COMMON_HELPERS.has(path) || (target.kind === 'doubt' && target.isAbsent === true && !target.isSpeculative);
}

const attributeMacroOn = query((decl: Decl): Attribute | undefined =>
  decl.attributes.find(
    (attribute) => !isInert(attribute.path) && truthOf(attribute.when, decl.assumptions) && !isHelper(decl, attribute),
  ),
);

/** Whether something half typed stands between an item and some attributes. */
function mayLackAttributes({ entry, scope: { entries, file } }: Decl): boolean {
  const before = entries[firstEndingAfter(entries, entry.start) - 1];
  return before?.kind === 'statement' && before.start < before.head && !';}'.includes(file.text.charAt(before.end - 1));
}

/** Why an item may not be what its text says: an attribute macro is on it, or on something around it that the viewer is not in. */
export function rewriting(decl: Decl, viewer: Scope): Doubt | undefined {
  if (mayLackAttributes(decl))
    return { reason: `the attributes of the unfinished code above \`${decl.entry.name}\` may be meant for it` };
  for (const each of [decl, ...decl.scope.owners()]) {
    const attribute = untracked(() => attributeMacroOn(each));
    if (!attribute || (each !== decl && viewer.owners().includes(each))) continue;
    const culprit =
      attribute.path === '?' ? 'an attribute that cannot be read' : `the attribute macro \`#[${attribute.path}]\``;
    return { reason: `${culprit} may change \`${decl.entry.name}\`` };
  }
  return undefined;
}
