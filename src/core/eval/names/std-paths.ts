import { append } from '../../collections';
import { INT_NAMES } from '../../numbers/integer';
import { query } from '../../query';
import type { SelfParam } from '../../syntax/ast';
import type { Edition } from '../../syntax/edition';
import { STD_TYPES } from '../types/known-items';
import { isA } from '../types/type';

import index from './std-index.json';

export const PRIMITIVES: ReadonlySet<string> = new Set([...INT_NAMES, 'f32', 'f64', 'bool', 'char', 'str']);

/** A `?` marks an alias that varies by platform; it is then given as on x86-64 Linux. */
export const C_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    c_schar: 'i8',
    c_uchar: 'u8',
    c_short: 'i16',
    c_ushort: 'u16',
    c_int: 'i32',
    c_uint: 'u32',
    c_longlong: 'i64',
    c_ulonglong: 'u64',
    c_float: 'f32',
    c_double: 'f64',
    c_char: '?i8',
    c_long: '?i64',
    c_ulong: '?u64',
  }),
);

/** What `std-signatures.json` holds. */
export type Signatures = Readonly<Record<string, string>>;

let signatures: (() => Signatures) | undefined;

/** They are as large as all the code, so the host brings them. */
export function useSignatures(get: () => Signatures): void {
  signatures ??= get;
}

/** The bodiless declaration and impls of an item of std. A primitive type has only impls. */
export function stdSource(path: string): string | undefined {
  if (!signatures) throw new Error("Std's signatures are not loaded yet.");
  const all = signatures();
  return Object.hasOwn(all, path) ? all[path] : undefined;
}

/** Whether what follows it in a path is a member. */
export function isStdType(path: string): boolean {
  return (
    PRIMITIVES.has(path) ||
    /^pub (struct|enum|union|type|trait) /.test(stdSource(path) ?? '') ||
    STD_TYPES.has(path) ||
    (path.startsWith('ffi::') && C_TYPES.has(path.slice(5)))
  );
}

/** The SIMD types of `std::arch`, and their sizes in bytes. */
const VECTORS = new Map<string, number>();
for (const bits of [128, 256, 512])
  for (const lane of ['', 'i', 'd']) VECTORS.set(`x86_64::__m${bits}${lane}`, bits / 8);
for (const kind of ['int', 'uint', 'float', 'poly'])
  for (const lane of [8, 16, 32, 64])
    for (const bits of [64, 128]) VECTORS.set(`aarch64::${kind}${lane}x${bits / lane}_t`, bits / 8);

export function vectorSize(name: string): number | undefined {
  return VECTORS.get(`x86_64::${name}`) ?? VECTORS.get(`aarch64::${name}`);
}

export function isVector(path: string): boolean {
  return isA(path, 'intrinsic') && VECTORS.has(path.slice('arch::'.length));
}

export type Namespace = 'type' | 'value' | 'macro';

export const STD_CRATES: ReadonlySet<string> = new Set(['std', 'core', 'alloc']);

type Names = Partial<Record<Namespace, string>>;

const MODULES: ReadonlyMap<string, Names> = new Map(Object.entries(index.modules));
const ALIASES: ReadonlyMap<string, string> = new Map([
  ...Object.entries(index.aliases),
  ['os::raw', 'ffi'],
  ['arch::x86', 'arch::x86_64'],
]);

/** Appends a segment, and folds the re-exports that the index lists. The table of signatures is made with this alone. */
export function indexedChild(path: string, name: string): string {
  const joined = path && path !== 'primitive' ? `${path}::${name}` : name;
  return ALIASES.get(joined) ?? joined;
}

/** Appends a segment, and folds the paths that are other names for the same thing. */
export function stdChild(path: string, name: string): string {
  const folded = indexedChild(path, name);
  const source = stdSource(folded);
  return source?.startsWith('=') ? source.slice(1) : folded;
}

export function stdName(path: string): string {
  return path.slice(path.lastIndexOf(':') + 1);
}

const namesOf = query(
  (names: Names) =>
    new Set(
      Object.entries(names).flatMap(([namespace, list]) => list.split(' ').map((name) => `${namespace} ${name}`)),
    ),
);

/** Whether a module or enum of std has a name. Nothing if it is not in the index. */
export function stdHas(path: string, name: string, namespace: Namespace): boolean | undefined {
  if (isA(path, 'intrinsic') && isVector(`${path}::${name}`)) return namespace === 'type';
  // The table has the intrinsics that came before AVX-512. Nearly all names there begin with an underscore.
  if (path === 'arch::x86_64' && stdSource(`${path}::${name}`))
    return namespace === (isStdType(`${path}::${name}`) ? 'type' : 'value');
  if (path === 'arch::x86_64' && !/^(_|cmpxchg16b|bf16)/.test(name)) return false;
  const names = MODULES.get(path);
  return names && namesOf(names).has(`${namespace} ${name}`);
}

export function preludePath(name: string, namespace: Namespace, edition: Edition): string | undefined {
  const prelude = ['prelude::v1', `prelude::rust_${edition}`].find((module) => stdHas(module, name, namespace));
  return prelude && stdChild(prelude, name);
}

/** A method, function or constant in std's documentation. */
export interface StdMember {
  /** A trait's path, or a type's name. */
  readonly owner: string;
  readonly receiver?: SelfParam;
}

const RECEIVERS: Readonly<Record<string, SelfParam>> = { '.': 'self', '&': '&self', '*': '&mut self' };

const membersByName = query((owners: Record<string, string>) => {
  const members = new Map<string, StdMember[]>();
  for (const [owner, list] of Object.entries(owners)) {
    for (const text of list.split(' ')) {
      const receiver = RECEIVERS[text.charAt(0)];
      append(members, receiver ? text.slice(1) : text, { owner, receiver });
    }
  }
  return members;
});

export function stdMembers(of: 'traits' | 'types', name: string): readonly StdMember[] {
  return membersByName(index[of]).get(name) ?? [];
}

/** A method that every impl of a std trait has. */
export function requiredMember(trait: string): string | undefined {
  return (index.required as Partial<Record<string, string>>)[trait];
}
