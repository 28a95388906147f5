import { UNDECIDED } from '../../project/cfg';
import { query } from '../../query';
import { LATEST_EDITION } from '../../syntax/edition';
import { SourceFile } from '../../syntax/source-file';
import { isDeclared, nameOf, type Type } from '../types/type';
import { Crate } from './crate';
import { Decl, declOf, type Scope } from './scope';
import { stdName, stdSource } from './std-paths';
import type { Trait } from './traits';

/** The scope that holds one item of std and its impls. Each is a crate of its own, and names the others by their paths. */
export const stdScope = query(
  ({ analysis: { platform, queries } }: Scope, path: string): Scope | undefined => {
    const text = stdSource(path);
    const assumptions = { settled: new Map(), option: UNDECIDED };
    const parts = { queries, platform, edition: LATEST_EDITION, assumptions, isRoot: true, stdPath: path };
    return text === undefined ? text : new Crate({ ...parts, first: { file: new SourceFile(text) } }).first.root;
  },
  { keys: ({ analysis }, path) => [analysis.platform, path] },
);

export function stdDecl(viewer: Scope, path: string): Decl | undefined {
  return stdScope(viewer, path)?.named(stdName(path))[0];
}

/** The item of std that a declaration is, or is a member of. */
export function stdPathOf(decl: Decl | undefined): string | undefined {
  return decl?.stdPath;
}

export function traitDecl(viewer: Scope, trait: Trait): Decl | undefined {
  if (trait instanceof Decl) return trait;
  const decl = 'std' in trait ? stdDecl(viewer, trait.std) : undefined;
  return decl?.entry.kind === 'trait' ? decl : undefined;
}

export function traitDeclaredBy(decl: Decl): Trait {
  const std = stdPathOf(decl);
  return std === undefined ? decl : { std };
}

const PRIMITIVE_PAGES = new Map([
  ...['slice', 'array', 'str', 'char', 'bool', 'tuple'].map((name) => [name, name] as const),
  ...['&', '&mut'].map((name) => [name, 'reference'] as const),
  ...['*const', '*mut'].map((name) => [name, 'pointer'] as const),
]);

/** Where the types that the evaluator has values for are, the likelier modules first. */
const MODULES = 'option result vec string cmp ops iter slice str num convert array ascii char'.split(' ');

/** The path of one of the evaluator's own types, by its name. */
export function pathOfBuiltIn(name: string): string | undefined {
  const paths = name.includes(':') ? [name.replace(':', '::')] : MODULES.map((module) => `${module}::${name}`);
  return PRIMITIVE_PAGES.get(name) ?? paths.find((path) => stdSource(path) !== undefined);
}

/** Where a type's impls are written. */
export function homeOf(viewer: Scope, type: Type): Scope | undefined {
  const path = isDeclared(type) ? undefined : pathOfBuiltIn(nameOf(type));
  return path === undefined ? declOf(type)?.scope : stdScope(viewer, path);
}
