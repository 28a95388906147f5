import { type Binding, type Expr, type Let, type NodeOf, pathOf, type Pattern } from '../../syntax/ast';
import { wordsIn } from '../../syntax/lexer';
import { fieldType, fieldTypes, hasCfgField } from '../items/data-types';
import { macroMeaning } from '../names/macros';
import { resolveName } from '../names/resolve';
import { cfgDoubt, type Resolved } from '../names/resolved';
import type { LocalInScope } from '../names/scope';
import type { Doubt } from '../types/problem';
import {
  argOf,
  argsOf,
  castDoubt,
  con,
  fresh,
  isOpen,
  isReference,
  lengthOf,
  lengthType,
  nameOf,
  peelReferences,
  reference,
  type Type,
  unify,
  unseen,
} from '../types/type';
import { typeText } from '../types/type-text';
import { type Borrow, homes } from './body';
import type { Context } from './context';
import { requireNonEmptyRange } from './exhaustive';
import { infer } from './expression';
import { enterExpansion } from './macro';
import { inferPath, resolveConstructor } from './path';

export interface Site {
  /** Where the names come into scope. */
  readonly from: number;
  readonly source?: Let;
}

export function isRest(pattern: Pattern): boolean {
  return pattern.kind === 'rest' || (pattern.kind === 'binding' && pattern.inner?.kind === 'rest');
}

/** Which of `count` values each pattern stands for; a `..` gets -1. Nothing if they cannot line up. */
export function positions<Item>(
  items: readonly Item[],
  count: number,
  isGap: (item: Item) => boolean,
): number[] | undefined {
  const rest = items.findIndex(isGap);
  if (rest < 0 ? items.length !== count : items.length - 1 > count) return undefined;
  return items
    .map((_, index) => (rest < 0 || index < rest ? index : count - items.length + index))
    .map((position, index) => (index === rest ? -1 : position));
}

function isCapitalised(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

function isPatternValue(resolved: Resolved, name: string): boolean {
  if (resolved.kind === 'item') return resolved.decl.entry.kind !== 'fn';
  return (
    resolved.kind === 'variant' || (isCapitalised(name) && (resolved.kind === 'std' || resolved.kind === 'generic'))
  );
}

/** Why a name that is in doubt may be a constant. Another file's names are told by how they are spelled. */
function possibleValue(resolved: Resolved, name: string): Doubt | undefined {
  if (resolved.kind !== 'doubt') return undefined;
  const mayBeBound = !resolved.isAbsent || resolved.isSpeculative;
  const isPossible =
    (isCapitalised(name) && mayBeBound) || resolved.candidates?.some((each) => isPatternValue(each, name));
  return isPossible ? resolved.doubt : undefined;
}

class Binder {
  /** The alternatives of an or-pattern share their locals. */
  private readonly bound: LocalInScope[] = [];

  constructor(
    private readonly cx: Context,
    private readonly site: Site,
  ) {}

  private declare(binding: Binding, type: Type, mode: Borrow, doubt?: string): void {
    const { cx, site } = this;
    const written = binding.mutable ? 'mutable' : 'shared';
    // A `mut` binding takes its value, even behind a reference.
    const implied = binding.mutable ? 'none' : mode;
    const borrow = binding.byReference ? written : implied;
    const mark = cx.scope.file.expansion?.markAt(binding.name.start);
    // A `let` at the top of a macro's expansion is under the `#[cfg]` of that call.
    const isConditional =
      site.source !== undefined &&
      (site.source.cfg !== undefined || (cx.isolated !== undefined && cx.scope.parts.items?.kind === 'inline'));
    const own = borrow === 'none' ? type : reference(type, borrow === 'mutable');
    const name = binding.name.text;
    if (isConditional) {
      // A later use may mean this binding or the one that it hides.
      const hidden = { reason: `\`${name}\` depends on \`#[cfg]\`` };
      castDoubt(own, hidden);
      cx.distrustMentioned(new Set([name]), hidden);
    }
    if (cx.quotedWords?.has(name)) doubt ??= `a quote may be left open, and the code after it rebind \`${name}\``;
    let local = this.bound.find((each) => each.local.binding.name.text === name && each.mark === mark)?.local;
    if (local) cx.equate(binding, local.type, own);
    else {
      local = {
        binding,
        type: own,
        source: site.source,
        doubt: doubt ?? (isConditional ? `\`${name}\` depends on \`#[cfg]\`` : undefined),
      };
      this.bound.push({ local, mark, from: site.from });
      cx.scope.bind(name, { local, mark, from: site.from });
      homes.set(local, cx.body);
    }
    cx.body.bindings.set(binding, { local, borrow });
    cx.body.types.set(binding, own);
  }

  /** A bare name is a constant or variant if one is in scope, and otherwise a new local. */
  private checkName(binding: Binding, type: Type, mode: Borrow): void {
    const { cx } = this;
    const name = binding.name.text;
    const resolved =
      binding.mutable || binding.byReference || binding.inner
        ? undefined
        : resolveName(cx.scope, name, 'value', binding.start);
    const isValue = resolved !== undefined && isPatternValue(resolved, name);
    if (isValue && !resolved.isConditional)
      return this.checkValue(binding, type, mode, () => inferPath(cx, pathOf(binding.name), binding));
    const isRefutable = !this.site.source || this.site.source.otherwise !== undefined;
    const doubt = isValue ? cfgDoubt(name).doubt : isRefutable && resolved && possibleValue(resolved, name);
    if (doubt) cx.unknown(binding, doubt, type);
    this.declare(binding, type, mode, doubt ? doubt.reason : undefined);
    if (binding.inner && binding.inner.kind !== 'rest') this.check(binding.inner, type, mode);
  }

  /** Default binding modes: a pattern that is not a reference looks through references. */
  private peel(pattern: Pattern, type: Type, mode: Borrow, keeps = 0): [Type, Borrow] {
    const layers: string[] = [];
    let target = this.cx.known(type);
    const depth = (each: Type): number => (isReference(each) ? 1 + depth(argOf(each)) : 0);
    for (; depth(target) > keeps; target = argOf(target)) layers.push(nameOf(target));
    const mutable = layers.filter((layer) => layer === '&mut').length;
    if (mutable > 0) this.cx.body.mutableDerefs.set(pattern, mutable);
    if (layers.length === 0) return [target, mode];
    return [target, mode === 'shared' || mutable < layers.length ? 'shared' : 'mutable'];
  }

  private checkValue(pattern: Pattern, type: Type, mode: Borrow, inferValue: () => Type): void {
    const found = inferValue();
    const [target] = this.peel(pattern, type, mode, isReference(found) ? 1 : 0);
    const doubt = unseen(peelReferences(target));
    this.cx.body.types.set(pattern, found);
    if (doubt) castDoubt(found, doubt);
    else if (isReference(found) && isOpen(peelReferences(target)))
      this.cx.unknown(pattern, { reason: 'the type of the subject is not known here' }, target);
    else if (nameOf(argOf(found)) === 'array' && nameOf(argOf(target)) === 'slice')
      this.cx.equate(pattern, argOf(argOf(target)), argOf(argOf(found)));
    else this.cx.equate(pattern, target, found);
  }

  private giveUp(pattern: Pattern, doubt: Doubt, type: Type, parts: readonly Pattern[]): void {
    this.cx.unknown(pattern, doubt, type);
    for (const part of parts) this.check(part, fresh('any', doubt), 'none');
  }

  private checkItems(pattern: Pattern, items: readonly Pattern[], types: readonly Type[], mode: Borrow): void {
    const indexes = positions(items, types.length, isRest);
    const message = `this pattern has ${items.length} fields, and the value has ${types.length}`;
    if (!indexes) this.cx.invalid(pattern, message, ...types);
    items.forEach((item, at) =>
      this.check(item, types[indexes?.[at] ?? -1] ?? fresh('any', { reason: message }), mode),
    );
  }

  private checkConstructor(
    pattern: NodeOf<'tuplePattern' | 'structPattern'>,
    path: NodeOf<'path'>,
    type: Type,
    mode: Borrow,
  ): void {
    const { cx } = this;
    const parts = pattern.kind === 'tuplePattern' ? pattern.items : pattern.fields.map((each) => each.pattern);
    const found = resolveConstructor(cx, path, pattern.kind === 'tuplePattern' ? 'value' : 'type');
    if ('reason' in found) return this.giveUp(pattern, found, type, parts);
    const { shape } = found;
    if (hasCfgField(shape))
      return this.giveUp(pattern, { reason: `the fields of \`${shape.name}\` depend on \`#[cfg]\`` }, type, parts);
    cx.equate(pattern, type, found.type);
    cx.body.meanings.set(pattern, { kind: 'constructor', shape });
    if (pattern.kind === 'tuplePattern')
      return this.checkItems(pattern, parts, fieldTypes(found.type, shape, this.cx.lowering(pattern)), mode);
    for (const { name, pattern: inner } of pattern.fields) {
      this.check(
        inner,
        fieldType(found.type, shape, shape.fieldNames.indexOf(name), this.cx.lowering(pattern)) ??
          cx.invalid(pattern, `\`${shape.name}\` has no field \`${name}\``),
        mode,
      );
    }
  }

  private checkSlice(pattern: NodeOf<'slicePattern'>, type: Type, mode: Borrow): void {
    const { cx } = this;
    const { items } = pattern;
    const hasRest = items.some(isRest);
    if (isOpen(type) && !hasRest) unify(type, con('array', fresh(), lengthType(items.length)));
    const name = nameOf(type);
    if (name !== 'array' && name !== 'slice') {
      if (!isOpen(type)) cx.reject(pattern, `expected an array or slice, found \`${typeText(type)}\``, type);
      return this.giveUp(pattern, { reason: 'the type of this pattern is not known' }, type, items);
    }
    if (name === 'array' && !hasRest) cx.equate(pattern, type, con('array', argOf(type), lengthType(items.length)));
    const length = name === 'array' ? lengthOf(argOf(type, 1)) : undefined;
    if (length !== undefined && length < items.length - 1)
      cx.invalid(pattern, `this pattern needs more than the ${length} items of the array`);
    const restLength =
      length === undefined
        ? fresh('any', { reason: 'the length is not known' })
        : lengthType(length - items.length + 1);
    const restType = name === 'slice' ? type : con('array', argOf(type), restLength);
    for (const item of items) this.check(item, isRest(item) ? restType : argOf(type), mode);
  }

  private checkUnread(pattern: Pattern, doubt: Doubt, words: ReadonlySet<string>, type: Type): void {
    this.cx.unknown(pattern, doubt, type);
    for (const text of words) {
      const binding: Binding = {
        ...pattern,
        kind: 'binding',
        name: { ...pattern, kind: 'name', text },
        mutable: true,
        byReference: false,
      };
      this.declare(binding, fresh('any', doubt), 'none', `a pattern that cannot be read may bind \`${text}\``);
    }
  }

  private checkMacro(pattern: NodeOf<'macroPattern'>, type: Type, mode: Borrow): void {
    const { cx } = this;
    const { call } = pattern;
    const meaning = macroMeaning(cx.scope, call);
    const code = meaning.kind === 'expanded' ? meaning.code : undefined;
    const inner = code?.root.kind === 'match' ? code.root.arms[0]?.pattern : undefined;
    if (meaning.kind !== 'expanded' || !code || !inner)
      return this.checkUnread(
        pattern,
        meaning.kind === 'unread' ? meaning.doubt : { reason: `the macro \`${call.name}!\` is not evaluated` },
        wordsIn(cx.scope.file.text, call),
        type,
      );
    cx.body.patterns.set(pattern, inner);
    const leave = enterExpansion(cx, meaning.scope, code, this.site.from);
    this.check(inner, type, mode);
    leave();
  }

  check(pattern: Pattern, type: Type, mode: Borrow): void {
    const { cx } = this;
    const value = (expr: Expr | undefined): void => expr && this.checkValue(pattern, type, mode, () => infer(cx, expr));
    switch (pattern.kind) {
      case 'wildcard':
      case 'rest':
        return;
      case 'binding':
        return this.checkName(pattern, type, mode);
      case 'orPattern':
        return pattern.options.forEach((option) => this.check(option, type, mode));
      case 'valuePattern':
        return value(pattern.value);
      case 'rangePattern':
        requireNonEmptyRange(cx, pattern);
        return [pattern.from, pattern.to].forEach(value);
      case 'referencePattern': {
        const target = fresh('any', unseen(type));
        cx.equate(pattern, cx.known(type), reference(target, pattern.mutable));
        return this.check(pattern.inner, target, 'none');
      }
      case 'macroPattern':
        return this.checkMacro(pattern, type, mode);
      case 'opaque':
        return this.checkUnread(pattern, { reason: pattern.reason }, pattern.words, type);
    }
    const [target, inner] = this.peel(pattern, type, mode);
    const doubt = unseen(target);
    // An unseen type may be a reference, which would change the type of every binding.
    if (doubt)
      return this.giveUp(
        pattern,
        doubt,
        type,
        pattern.kind === 'structPattern' ? pattern.fields.map((each) => each.pattern) : pattern.items,
      );
    if (pattern.kind === 'slicePattern') return this.checkSlice(pattern, target, inner);
    if (pattern.path) return this.checkConstructor(pattern, pattern.path, target, inner);
    if (pattern.kind !== 'tuplePattern') return;
    const types = nameOf(target) === 'tuple' ? argsOf(target) : pattern.items.map(() => fresh());
    cx.equate(pattern, target, con('tuple', ...types));
    this.checkItems(pattern, pattern.items, types, inner);
  }
}

export function bindPattern(cx: Context, pattern: Pattern, type: Type, site: Site): void {
  new Binder(cx, site).check(pattern, type, 'none');
}
