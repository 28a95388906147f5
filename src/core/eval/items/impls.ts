import { append, memoized } from '../../memo';
import { lastSegment } from '../../syntax/ast';
import type { Entry } from '../../syntax/outline';
import type { Analysis } from '../names/analysis';
import { type Decl, declOf, type Scope } from '../names/scope';
import { argOf, argsOf, nameOf, type Type } from '../types/type';
import { lowerType } from './lower-type';

function declsBelow(scope: Scope, kind: Entry['kind']): Decl[] {
  const modules = scope.ofKind('mod').filter((entry) => entry.brace >= 0);
  return [
    ...scope.ofKind(kind).map((entry) => scope.declare(entry)),
    ...modules.flatMap((entry) => declsBelow(scope.declare(entry).inner, kind)),
  ];
}

function memberIndex(kind: 'impl' | 'trait'): (scope: Scope) => Map<string, Decl[]> {
  return memoized((scope: Scope) => {
    const index = new Map<string, Decl[]>();
    for (const container of declsBelow(scope, kind)) {
      for (const member of scope.analysis.file.members(container.entry)) append(index, member.name, container);
    }
    return index;
  });
}

const INDEXES = { impl: memberIndex('impl'), trait: memberIndex('trait') };

/** The impls or traits that have a member of this name, in the whole file and in the enclosing blocks. */
function containersWith(scope: Scope, kind: 'impl' | 'trait', name: string): Decl[] {
  const scopes = scope.chain().filter((outer) => !outer.parent || (outer.kind === 'block' && outer.entries.length > 0));
  return [...new Set(scopes.flatMap((outer) => INDEXES[kind](outer).get(name) ?? []))];
}

export function traitDeclares(scope: Scope, name: string): boolean {
  return containersWith(scope, 'trait', name).length > 0;
}

export function traitNameOf(impl: Decl): string | undefined {
  const { item } = impl;
  if (item.kind !== 'implItem') return '?';
  return item.trait && (item.trait.kind === 'path' ? lastSegment(item.trait).name : '?');
}

function headerOf({ file }: Analysis, impl: Decl): string {
  return file.text.slice(impl.entry.head, impl.entry.brace);
}

function mayBeSame(a: Type, b: Type): boolean {
  if (!nameOf(a) || !nameOf(b)) return true;
  return nameOf(a) === nameOf(b) && argsOf(a).every((arg, index) => mayBeSame(arg, argOf(b, index)));
}

/** The members of this name in impls for a type. An inherent one hides those of traits. */
export function associated(scope: Scope, type: Type, name: string, trait?: string): Decl[] {
  const home = declOf(type)?.scope;
  const typeName = nameOf(type).replace('user:', '');
  const impls = [...new Set([scope, home ?? scope].flatMap((each) => containersWith(each, 'impl', name)))];
  // A common name such as `new` is in many impls; reading their headers as text spares parsing them all.
  const likely =
    impls.length > 8 ? impls.filter((impl) => headerOf(impl.scope.analysis, impl).includes(typeName)) : impls;
  const matching = likely.filter((impl) => {
    const own = impl.item.kind === 'implItem' && impl.item.type && lowerType(impl.item.type, impl.inner);
    return (
      own &&
      nameOf(own) !== '' &&
      declOf(own) === declOf(type) &&
      mayBeSame(own, type) &&
      (!trait || traitNameOf(impl) === trait)
    );
  });
  const inherent = matching.filter((impl) => traitNameOf(impl) === undefined);
  // Without its `#[cfg]`, the name would mean a trait's default instead.
  if (inherent.some((impl) => impl.entry.hasCfg) && traitDeclares(scope, name)) return [];
  return (inherent.length > 0 ? inherent : matching).flatMap((impl) => impl.inner.named(name));
}

export function derives(decl: Decl, trait: string): boolean {
  return [...decl.attributes.matchAll(/#\[derive\(([^)]*)\)/g)].some((list) => list[1]?.split(/,|::/).includes(trait));
}

/** The contents of `#[repr]`, or nothing when `cfg_attr` decides them. */
export function reprOf(decl: Decl): string[] | undefined {
  const { attributes } = decl;
  if (/cfg_attr\([^\]]*\brepr\(/.test(attributes)) return undefined;
  return [...attributes.matchAll(/#\[repr\(([^\]]*)\)\]/g)].flatMap((list) => list[1]?.split(',') ?? []);
}
