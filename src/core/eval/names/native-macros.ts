import { UNDECIDED } from '../../project/cfg';
import { platformOf } from '../../project/platform';
import { query } from '../../query';
import { LATEST_EDITION } from '../../syntax/edition';
import { wordsIn } from '../../syntax/lexer';
import { SourceFile } from '../../syntax/source-file';
import { Crate, type Queries } from './crate';
import type { Resolved } from './resolved';
import type { Decl, Scope } from './scope';

/** Methods that have been the same in every version. `$bits` is the field. */
const FLAG_METHODS = `
  pub const fn empty() -> Self { Self { $bits: 0 } }
  pub const fn all() -> Self {
    let mut all: $T = 0;
    $( $(#[$($attribute)*])* { all |= $crate::flag_bits!($T, $bits, $Flag, $value); } )*
    Self { $bits: all }
  }
  pub const fn bits(&self) -> $T { self.$bits }
  pub const fn is_empty(&self) -> bool { self.$bits == 0 }
  pub const fn is_all(&self) -> bool { Self::all().$bits | self.$bits == self.$bits }
  pub const fn intersects(&self, other: Self) -> bool { self.$bits & other.$bits != 0 }
  pub const fn contains(&self, other: Self) -> bool { self.$bits & other.$bits == other.$bits }
  pub fn insert(&mut self, other: Self) { self.$bits |= other.$bits; }
  pub fn remove(&mut self, other: Self) { self.$bits &= !other.$bits; }
  pub fn toggle(&mut self, other: Self) { self.$bits ^= other.$bits; }
  pub fn set(&mut self, other: Self, on: bool) { if on { self.$bits |= other.$bits } else { self.$bits &= !other.$bits } }
  pub const fn intersection(self, other: Self) -> Self { Self { $bits: self.$bits & other.$bits } }
  pub const fn union(self, other: Self) -> Self { Self { $bits: self.$bits | other.$bits } }
  pub const fn difference(self, other: Self) -> Self { Self { $bits: self.$bits & !other.$bits } }
  pub const fn symmetric_difference(self, other: Self) -> Self { Self { $bits: self.$bits ^ other.$bits } }`;

const FLAG_OPERATORS = [
  ['BitOr', 'bitor', '|'],
  ['BitAnd', 'bitand', '&'],
  ['BitXor', 'bitxor', '^'],
  ['Sub', 'sub', '& !'],
].map(
  ([trait, method, operator]) => `
  impl ::core::ops::${trait} for $F { type Output = Self; fn ${method}(self, other: Self) -> Self { Self { $bits: self.$bits ${operator} other.$bits } } }
  impl ::core::ops::${trait}Assign for $F { fn ${method}_assign(&mut self, other: Self) { self.$bits = self.$bits ${operator} other.$bits; } }`,
);

const TRUNCATING = `
  impl $F {
    pub const fn from_bits_truncate(bits: $T) -> Self { Self { $bits: bits & Self::all().$bits } }
    pub const fn from_bits(bits: $T) -> ::core::option::Option<Self> {
      if bits & !Self::all().$bits == 0 { ::core::option::Option::Some(Self { $bits: bits }) } else { ::core::option::Option::None }
    }
    pub const fn complement(self) -> Self { Self::from_bits_truncate(!self.$bits) }
  }
  impl ::core::ops::Not for $F { type Output = Self; fn not(self) -> Self { self.complement() } }`;

const RETAINING = 'impl $F { pub const fn from_bits_retain(bits: $T) -> Self { Self { $bits: bits } } }';
const UNCHECKED = 'impl $F { pub const unsafe fn from_bits_unchecked(bits: $T) -> Self { Self { $bits: bits } } }';

const DERIVED = '#[derive(Copy, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]';

function flagsMacro(name: string, derives: string, extras: string): string {
  return `#[macro_export] macro_rules! ${name} {
    ($( $(#[$($own:tt)*])* $visibility:vis struct $F:ident: $T:ty { $($flags:tt)* } )*) => { $(
      $(#[$($own)*])* ${derives} $visibility struct $F { bits: $T }
      $crate::${name}! { @members $F, $T, bits, $($flags)* }
    )* };
    ($(#[$($own:tt)*])* impl $F:ident: $T:ty { $($flags:tt)* } $($rest:tt)*) => {
      $crate::${name}! { @members $F, $T, 0, $($flags)* }
      $crate::${name}! { $($rest)* }
    };
    (@members $F:ident, $T:ty, $bits:tt, $( $(#[$($attribute:tt)*])* const $Flag:tt = $value:expr; )*) => {
      impl $F {
        $( $(#[$($attribute)*])* pub const $Flag: Self = Self { $bits: $value }; )*
        ${FLAG_METHODS}
      }
      ${FLAG_OPERATORS.join('')}
      ${extras}
    };
  }`;
}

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
  #[macro_export] macro_rules! flag_bits {
    ($T:ty, $bits:tt, _, $value:expr) => {{ let unnamed: $T = $value; unnamed }};
    ($T:ty, $bits:tt, $Flag:ident, $value:expr) => { Self::$Flag.$bits };
  }
  ${flagsMacro('flags_1', DERIVED, TRUNCATING + UNCHECKED)}
  ${flagsMacro('flags_2_0', '', RETAINING)}
  ${flagsMacro('flags_2', '', TRUNCATING + RETAINING)}
  ${flagsMacro('flags_either', DERIVED, TRUNCATING + RETAINING + UNCHECKED)}`;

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

/** Before 2.4, the second version dropped flags of several bits where the others drop single bits. */
function flagsMacroFor({ entry, scope }: Decl, version: string | undefined): string {
  const [major, minor = 4] = version?.match(/\d+/g)?.map(Number) ?? [];
  if (major !== undefined && major < 2) return 'flags_1';
  if (major !== undefined) return minor < 4 ? 'flags_2_0' : 'flags_2';
  // The first version derives these itself, so only the second can be asked to.
  const words = wordsIn(scope.file.text, entry);
  return ['Debug', 'Clone', 'PartialEq', 'impl'].some((word) => words.has(word)) ? 'flags_2' : 'flags_either';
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

/** The stand-in for std's macro, or for one of those two crates, whether the name leads to the crate or nowhere. */
export function nativeFor(call: Decl, target: Resolved): Decl | undefined {
  const { crate } = call.scope;
  const standIn = (own: string): Decl | undefined => nativeCrate(crate.parts.queries).first.root.named(own)[0];
  if (target.kind === 'std') return target.path === 'thread_local' ? standIn(target.path) : undefined;
  const name = target.kind === 'item' ? target.decl.entry.name : call.entry.name;
  if (!PACKAGES.has(name)) return undefined;
  const home = target.kind === 'item' ? target.decl.scope.crate : crate.parts.dependency?.(name);
  const known = home instanceof Crate ? home.parts.package : home;

  const isTheirs =
    target.kind === 'item'
      ? (home !== crate && known?.name === PACKAGES.get(name)) || isLibcsCfgIf(target.decl)
      : target.kind === 'doubt' && !target.candidates?.length;
  return isTheirs ? standIn(name === 'cfg_if' ? name : flagsMacroFor(call, known?.version)) : undefined;
}

export function isNative({ scope }: Decl): boolean {
  return scope.crate === nativeCrate(scope.analysis.queries);
}

/** A stand-in for each version that a name may mean. */
export function nativesNamed({ scope }: Decl, name: string): Decl[] {
  if (name !== 'thread_local' && !PACKAGES.has(name)) return [];
  return nativeCrate(scope.analysis.queries).first.root.named(name === 'bitflags' ? 'flags_either' : name);
}

/** All that a stand-in may write. The versions of `bitflags!` differ only in what they leave out of the last. */
export function nativeText(standIn: Decl): string {
  const own = standIn.entry.name.startsWith('flags_') ? (standIn.scope.named('flags_either')[0] as Decl) : standIn;
  return own.scope.file.text.slice(own.entry.brace, own.entry.end);
}

/** The stand-in for `bitflags!` that a scope is an expansion of, if it is one. */
export function flagsMacroAround({ parts: { definition }, analysis }: Scope): string | undefined {
  return definition?.scope.crate === nativeCrate(analysis.queries) && definition.entry.name.startsWith('flags_')
    ? definition.entry.name
    : undefined;
}

/** Of a struct that `bitflags!` declares: which version's `Debug` it has, if that is known. */
export function flagsVersion({ entry, scope }: Decl): 1 | 2 | 'either' | undefined {
  return entry.kind === 'struct'
    ? ({ flags_1: 1, flags_2_0: 2, flags_2: 2, flags_either: 'either' } as const)[flagsMacroAround(scope) ?? '']
    : undefined;
}
