import { UNDECIDED } from '../../project/cfg';
import { platformOf } from '../../project/platform';
import { query } from '../../query';
import { LATEST_EDITION } from '../../syntax/edition';
import { SourceFile } from '../../syntax/source-file';
import { type Absent, Crate, type Queries } from './crate';
import { isBefore, type Releases, releasesFor } from './flags-releases';
import { flagsSource } from './flags-source';
import { macroTarget } from './macros';
import type { Resolved } from './resolved';
import type { Decl, Scope } from './scope';

/** What `thread_local!`, `cfg_if!` and `bitflags!` come to, as far as values go. The real ones need not be on disk. */
const source = (): string => `
  #[macro_export] macro_rules! cfg_if {
    (if #[cfg($($test:tt)*)] { $($then:tt)* }) => { #[cfg(all($($test)*))] $crate::cfg_if! {{ $($then)* }} };
    (if #[cfg($($test:tt)*)] { $($then:tt)* } else $($rest:tt)+) => {
      #[cfg(all($($test)*))] $crate::cfg_if! {{ $($then)* }}
      #[cfg(not(any($($test)*)))] $crate::cfg_if! { $($rest)+ }
    };
    ({ $($kept:tt)* }) => { $($kept)* };
  }
  #[macro_export] macro_rules! thread_local {
    ($($(#[$($attribute:tt)*])* $visibility:vis static $name:ident: $T:ty = $value:expr);* $(;)?) => { $(
      $(#[$($attribute)*])* $visibility const $name: ::std::thread::LocalKey<$T> = ::std::thread::local_key(|| -> $T { $value });
    )* };
  }
  ${flagsSource()}`;

const nativeCrate = query(
  (queries: Queries) =>
    new Crate({
      queries,
      platform: platformOf(),
      edition: LATEST_EDITION,
      assumptions: { settled: new Map(), option: UNDECIDED },
      first: { file: new SourceFile(source()) },
      isRoot: true,
    }),
);

function flagsMacroFor({ possible }: Releases): string {
  const first = possible.filter((release) => isBefore(release, '2.0.0'));
  if (first.length === 0) return 'flags_2';
  return first.length === possible.length ? 'flags_1' : 'flags_either';
}

const PACKAGES = new Map([
  ['bitflags', 'bitflags'],
  ['cfg_if', 'cfg-if'],
]);

/** libc has a copy of `cfg_if!`, which puts the conditions on each of its thousands of items. */
function isLibcsCfgIf({ entry, scope }: Decl): boolean {
  return (
    entry.name === 'cfg_if' &&
    scope.crate.parts.package?.name === 'libc' &&
    scope.file.slice(entry).includes('@__apply')
  );
}

/** The crate that a macro is from, or would be if it were in sight. */
function homeOf({ scope, entry }: Decl, target: Resolved): Crate | Absent | undefined {
  return target.kind === 'item' ? target.decl.scope.crate : scope.crate.parts.dependency?.(entry.name);
}

/** The stand-in for std's macro, or for one of those two crates, whether the name leads to the crate or nowhere. */
export function nativeFor(call: Decl, target: Resolved): Decl | undefined {
  const { crate } = call.scope;
  const standIn = (own: string): Decl | undefined => nativeCrate(crate.parts.queries).first.root.named(own)[0];
  if (target.kind === 'std') return target.path === 'thread_local' ? standIn(target.path) : undefined;
  const name = target.kind === 'item' ? target.decl.entry.name : call.entry.name;
  if (!PACKAGES.has(name)) return undefined;
  const home = homeOf(call, target);
  const known = home instanceof Crate ? home.parts.package : home;

  const isTheirs =
    target.kind === 'item'
      ? (home !== crate && known?.name === PACKAGES.get(name)) || isLibcsCfgIf(target.decl)
      : target.kind === 'doubt' && !target.candidates?.length;
  return isTheirs ? standIn(name === 'cfg_if' ? name : flagsMacroFor(releasesFor(call, home))) : undefined;
}

export function isNative({ scope }: Decl): boolean {
  return scope.crate === nativeCrate(scope.analysis.queries);
}

/** A stand-in for each version that a name may mean. */
export function nativesNamed({ scope }: Decl, name: string): Decl[] {
  if (name !== 'thread_local' && !PACKAGES.has(name)) return [];
  const { root } = nativeCrate(scope.analysis.queries).first;
  return (name === 'bitflags' ? ['flags_either', 'flags_2'] : [name]).flatMap((each) => root.named(each));
}

/** All that a stand-in may write. */
export function nativeText({ scope, entry }: Decl): string {
  return scope.file.text.slice(entry.brace, entry.end);
}

/** The stand-in for `bitflags!` that a scope is an expansion of, if it is one. */
export function flagsMacroAround({ parts: { definition }, analysis }: Scope): string | undefined {
  return definition?.scope.crate === nativeCrate(analysis.queries) && definition.entry.name.startsWith('flags_')
    ? definition.entry.name
    : undefined;
}

/** The releases of bitflags that such a scope may come from. */
export const releasesAround = query((scope: Scope): Releases => {
  const call = scope.owner as Decl;
  return flagsMacroAround(call.scope)
    ? releasesAround(call.scope)
    : releasesFor(call, homeOf(call, macroTarget(call).target));
});

/** Whether `bitflags!` declares a struct. */
export function isFlags(decl: Decl | undefined): boolean {
  return decl?.entry.kind === 'struct' && flagsMacroAround(decl.scope) !== undefined;
}
