import { append } from '../../collections';
import { query, untracked } from '../../query';
import { COMPARISONS, macroCallOf, type Node, plainName } from '../../syntax/ast';
import { wordsIn } from '../../syntax/lexer';
import { type Body, homes } from '../infer/body';
import { fieldTypes, shapesOf } from '../items/data-types';
import { hasStructural } from '../items/traits';
import { type Decl, declOf, type Local } from '../names/scope';
import { reachOf } from '../names/unread';
import { argsOf, fresh, isA, isNumeric, nameOf, partsOf, type Type } from '../types/type';
import { childrenOf, descendantsOf, isUnreadCode, leadingArguments, parentsIn } from './code-tree';

/** Whether a value of this type may be a way to change something else, as a `&mut` or a closure is. */
export function mayBorrow(type: Type, met = new Set<Decl>()): boolean {
  const decl = declOf(type);
  if (isNumeric(type) || nameOf(type) === '&') return false;
  if (argsOf(type).some((arg) => mayBorrow(arg, met))) return true;
  if (!decl) return !isA(type, 'owning');
  if (met.has(decl)) return false;
  met.add(decl);
  return untracked(
    () => shapesOf(type)?.some((shape) => fieldTypes(type, shape).some((field) => mayBorrow(field, met))) ?? true,
  );
}

/** `lent`: borrowed mutably, moved, or used in a way that is not understood. */
type Access = 'read' | 'assigned' | 'lent';

/** What some code does with the locals that are bound outside it. Each set holds the next. */
export interface Uses {
  readonly mentioned: ReadonlySet<Local>;
  readonly written: ReadonlySet<Local>;
  readonly lent: ReadonlySet<Local>;
  /** The locals that it binds itself. */
  readonly bound: ReadonlySet<Local>;
  /** It holds a jump, or code that may hide one. */
  readonly mayLeave: boolean;
}

const NO_LOCALS: ReadonlySet<Local> = new Set();
const NO_USES: Uses = { mentioned: NO_LOCALS, written: NO_LOCALS, lent: NO_LOCALS, bound: NO_LOCALS, mayLeave: false };

function useOf(local: Local, access: Access): Uses {
  const only = new Set([local]);
  return {
    ...NO_USES,
    mentioned: only,
    written: access === 'read' ? NO_LOCALS : only,
    lent: access === 'lent' ? only : NO_LOCALS,
  };
}

/** Most nodes use just what one of their parts does, and share its sets. */
function together(parts: readonly Uses[]): Uses {
  const used = parts.filter((part) => part !== NO_USES);
  if (used.length <= 1) return used[0] ?? NO_USES;
  const union = (key: Exclude<keyof Uses, 'mayLeave'>, without = NO_LOCALS): ReadonlySet<Local> => {
    const all = new Set<Local>();
    for (const part of used) for (const local of part[key]) if (!without.has(local)) all.add(local);
    if (all.size === 0) return NO_LOCALS;
    return (without.size === 0 && used.find((part) => part[key].size === all.size)?.[key]) || all;
  };
  const bound = union('bound');
  const mayLeave = used.some((part) => part.mayLeave);
  return {
    mentioned: union('mentioned', bound),
    written: union('written', bound),
    lent: union('lent', bound),
    bound,
    mayLeave,
  };
}

const DESTRUCTURING = new Set(['tuple', 'array', 'call', 'struct', 'fieldValue', 'paren']);

/** Which code of a body may change which local. A use counts as a change unless it is seen to be none. */
class BodyUses {
  private readonly byName = new Map<string, Local[]>();

  constructor(private readonly body: Body) {
    for (const { local } of body.bindings.values()) append(this.byName, local.binding.name.text, local);
  }

  /** Whether the `let` alone does not tell what a local holds later on. */
  readonly canChange = query(({ binding, source, type }: Local): boolean => {
    if (binding.mutable || partsOf(type).some((part) => nameOf(part) === '&mut')) return true;
    if (!source?.value) return true;
    return (
      mayBorrow(type) &&
      [...this.of(source.value).mentioned].some((local) => usesIn(homes.get(local) as Body).canChange(local))
    );
  });

  /** A statement in other code, whose only effect can be a panic or output. */
  isIdle(node: Node): boolean {
    return node.kind === 'statement' && !this.of(node).mayLeave && this.of(node).written.size === 0;
  }

  readonly of = query((node: Node): Uses => {
    const { body } = this;
    const isUnread = isUnreadCode(body, node);
    const mayLeave = isUnread || node.kind === 'jump' || node.kind === 'try';
    const parts: Uses[] = mayLeave ? [{ ...NO_USES, mayLeave }] : [];
    const meaning = body.meanings.get(node);
    const own = node.kind === 'binding' && body.bindings.get(node);
    if (own) parts.push({ ...NO_USES, bound: new Set([own.local]) });
    else if (meaning?.kind === 'local') parts.push(useOf(meaning.local, this.accessTo(node)));
    // A name in doubt may be any local that has it.
    const name = !meaning && body.problems.has(node) ? plainName(node) : undefined;
    for (const word of isUnread ? this.wordsOf(node) : [name ?? ''])
      for (const local of this.byName.get(word) ?? []) parts.push(useOf(local, 'lent'));
    for (const child of childrenOf(body, node)) parts.push(this.of(child));
    return together(parts);
  });

  /** Unread code also reaches the locals that the body's own macros name. */
  private wordsOf(node: Node): Set<string> {
    const { body } = this;
    const call = macroCallOf(node);
    const reach = call && untracked(() => reachOf(body.scopeAt(node).declare(call)));
    const words = new Set([
      ...(node.kind === 'opaque' ? node.words : []),
      ...(reach?.passed ?? []),
      ...(reach?.written ?? []),
    ]);
    for (const word of words)
      for (const { entry, file } of this.macrosByName(body).get(word) ?? [])
        for (const inner of wordsIn(file.text, entry)) words.add(inner);
    return words;
  }

  private readonly macrosByName = query((body: Body) => {
    const macros = new Map<string, { entry: Decl['entry']; file: Decl['scope']['file'] }[]>();
    for (const node of parentsIn(body).keys())
      if (node.kind === 'item' && node.entry.kind === 'macro_rules')
        append(macros, node.entry.name, { entry: node.entry, file: body.scopeAt(node).file });
    return macros;
  });

  private isAssigned(node: Node): boolean {
    const parent = parentsIn(this.body).get(node);
    if (parent?.kind === 'assign') return parent.left === node;
    return (
      parent !== undefined &&
      (DESTRUCTURING.has(parent.kind) || this.body.expansions.has(parent)) &&
      this.isAssigned(parent)
    );
  }

  private accessTo(place: Node): Access {
    const { body } = this;
    const parents = parentsIn(body);
    const parent = parents.get(place);
    const byValue = (type = body.types.get(place) ?? fresh()): Access =>
      !mayBorrow(type) && untracked(() => hasStructural('Copy', type)) === true ? 'read' : 'lent';
    if (!parent) return 'read';
    if (body.expansions.has(parent)) return this.accessTo(parent);
    if (body.messages.has(parent))
      return body.messages.get(parent)?.macro.startsWith('write') && leadingArguments(body, parent).includes(place)
        ? 'lent'
        : 'read';
    if (this.isAssigned(place))
      return parent.kind === 'assign' && parent.operator && !isNumeric(body.types.get(place) ?? fresh())
        ? 'lent'
        : 'assigned';
    if (
      parent.kind === 'paren' ||
      parent.kind === 'field' ||
      (parent.kind === 'unary' && parent.operator === '*') ||
      (parent.kind === 'index' && parent.base === place)
    )
      return this.accessTo(parent);
    if (parent.kind === 'reference') {
      // A raw pointer outlives the borrow that it is made from.
      const user = parents.get(parent);
      const isRaw = user?.kind === 'cast' || (user?.kind === 'let' && user.type?.kind === 'pointerType');
      return nameOf(body.types.get(parent) ?? fresh()) === '&' && !isRaw ? 'read' : 'lent';
    }
    if (parent.kind === 'binary' && COMPARISONS.has(parent.operator)) return 'read';
    if (parent.kind === 'method' && parent.receiver === place) {
      const receiver = body.receivers.get(parent);
      if (!receiver || receiver.borrow === 'mutable' || parent.name.text.includes('_ptr')) return 'lent';
      return receiver.borrow === 'shared' ? 'read' : byValue(receiver.type);
    }
    const borrows = (node: Node): boolean =>
      node.kind === 'binding' ? node.byReference && node.mutable : isUnreadCode(body, node);
    const patterns =
      parent.kind === 'match' ? parent.arms.map((arm) => arm.pattern) : 'pattern' in parent && [parent.pattern];
    return patterns && patterns.some((pattern) => descendantsOf(body, pattern).some(borrows)) ? 'lent' : byValue();
  }
}

export const usesIn = query((body: Body) => new BodyUses(body));
