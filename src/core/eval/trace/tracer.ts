// Follows an expression back to its inputs, through locals, fields and small functions. What the interpreter can compute
// is a constant, what cannot be followed is an input, and each operation maps the bits of its operands to its own.
import {
  type Bit,
  type Bits,
  chosen,
  constantBits,
  type InputKind,
  isGate,
  knownValue,
  resized,
  splitBytes,
} from '../../numbers/known-bits';
import { LIMITS } from '../../numbers/limits';
import { readBuild } from '../../query';
import type { Block, Expr, Node, NodeOf, Pattern, Statement } from '../../syntax/ast';
import { applyEdits } from '../../syntax/edit';
import { findAll } from '../../syntax/walk';
import type { Meaning } from '../infer/body';
import type { Row } from '../machine/row';
import { declOf, type Local } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { descendantsOf } from '../run/code-tree';
import { usesIn } from '../run/uses';
import { isReference, isSequence, nameOf, partsOf, UNIT } from '../types/type';
import { mayBeAliased, stillHolds } from './changes';
import { Inputs } from './inputs';
import { type Scalar, Site } from './site';
import {
  boundPart,
  extended,
  fieldOf,
  isBits,
  isNamed,
  itemAt,
  kindsIn,
  listOf,
  type Named,
  sliceFrom,
  type Traced,
} from './traced';
import { ARITHMETIC, BIT_OPERATIONS, COMPARING } from './transfer';

const BYTE: Scalar = { bits: 8, signed: false };

/** Follows one expression, in the order in which Rust evaluates it. */
export class Tracer {
  /** The bits of each number that is written within the expression. */
  readonly parts = new Map<Node, Bits>();
  hasBitOperation = false;
  private readonly inputs = new Inputs();
  private readonly followed = new Map<Node, Traced>();
  /** It is within a `let` that stands before the expression. */
  private isEarlier = false;
  private steps = 0;

  /** `assigned` are left as inputs even where their value is known. */
  constructor(
    private readonly top: Site,
    private readonly origin: Expr,
    private readonly assigned: ReadonlySet<Local>,
  ) {}

  bits(site: Site, expr: Expr): Bits | undefined {
    const value = this.value(site, expr);
    return isBits(value) ? value : undefined;
  }

  private value(site: Site, written: Expr): Traced {
    const expr = site.body.bare(written);
    const scalar = site.scalarOf(expr);
    const isAssigned = [...usesIn(site.body).of(expr).written, ...this.assigned].some((local) =>
      usesIn(site.body).of(expr).mentioned.has(local),
    );
    const known = (scalar || expr.kind === 'literal') && !isAssigned ? site.constant(expr) : undefined;
    if (
      known !== undefined &&
      typeof known !== 'object' &&
      typeof known !== 'string' &&
      (scalar || typeof known === 'bigint')
    )
      return this.noted(site, expr, constantBits(BigInt(known), scalar?.bits ?? 128));
    const found = (++this.steps <= LIMITS.traceSize.value && this.parted(site, expr)) || this.untraced(site, expr);
    return scalar
      ? this.noted(
          site,
          expr,
          this.inputs.bitsOf(found, scalar) ?? (this.inputs.bitsOf(this.named(site, expr, 'computed'), scalar) as Bits),
        )
      : found;
  }

  private noted(site: Site, expr: Expr, bits: Bits): Bits {
    if (site === this.top && !this.isEarlier) this.parts.set(expr, bits);
    return bits;
  }

  private named(site: Site, expr: Expr, kind: InputKind): Named {
    const isOwn =
      site === this.top && ![...usesIn(site.body).of(expr).mentioned].some((local) => site.locals.has(local));
    if (isOwn && kind === 'call' && !this.isEarlier) return this.inputs.call(site.textOf(expr), expr);
    return this.inputs.fresh(site.textOf(expr), isOwn ? kind : 'hidden');
  }

  private untraced(site: Site, expr: Expr): Named {
    if (!this.isEarlier) this.inputs.pass(usesIn(site.body).of(expr).written);
    const meaning = site.body.meanings.get(expr.kind === 'call' ? expr.callee : expr);
    const isArithmetic = meaning?.kind === 'builtin' && meaning.row.owner.isNumeric;
    return this.named(
      site,
      expr,
      /^(call|method|try|macro|field|index|path)$/.test(expr.kind) && !isArithmetic ? 'call' : 'computed',
    );
  }

  private exposed(site: Site, expr: Expr, place: Traced | undefined): Traced | undefined {
    if (!place || !isNamed(place)) return undefined;
    return this.isEarlier ? this.inputs.fresh(site.textOf(expr), 'hidden') : this.inputs.exposed(place);
  }

  private parted(site: Site, expr: Expr): Traced | undefined {
    const { body } = site;
    const isOverloaded = body.derefs.has(expr);
    // The user's own `Deref` may give something else each time.
    if (body.derefs.get(expr)?.some((type) => declOf(type) && !stdPathOf(declOf(type)))) return undefined;
    switch (expr.kind) {
      case 'path':
        return this.path(site, expr);
      case 'reference':
        return expr.mutable || expr.isRaw ? undefined : this.value(site, expr.operand);
      case 'unary': {
        if (expr.operator !== '*')
          return expr.operator === '!' ? this.operated(site, expr, '!', [expr.operand]) : undefined;
        const pointer = this.value(site, expr.operand);
        const target = isNamed(pointer) ? { ...pointer, name: `*${extended(pointer, '').name}` } : pointer;
        return isReference(body.types.get(expr.operand) ?? UNIT) ? target : this.exposed(site, expr, target);
      }
      case 'field': {
        const field = fieldOf(this.value(site, expr.base), expr.name.text);
        return isOverloaded ? this.exposed(site, expr, field) : field;
      }
      case 'index':
        return isSequence(site.typeOf(expr.base)) ? this.indexed(site, expr) : undefined;
      case 'tuple':
      case 'array':
        return listOf(expr.items.map((item) => this.value(site, item)));
      case 'struct':
        return expr.base ? undefined : new Map(expr.fields.map(({ name, value }) => [name, this.value(site, value)]));
      case 'cast':
        return this.converted(site, expr, expr.operand);
      case 'binary':
        return this.operated(site, expr, expr.operator, [expr.left, expr.right]);
      case 'if': {
        const [test, then, otherwise] = [expr.condition, expr.then, expr.otherwise].map(
          (part) => part && this.bits(site, part),
        );
        return test && then && otherwise && chosen(test[0] as Bit, then, otherwise);
      }
      case 'block':
        return this.block(site, expr);
      case 'try':
        return this.unwrapped(site, expr, expr.operand);
      case 'call':
        return this.called(site, expr, body.meanings.get(expr.callee), expr.args);
      case 'method':
        return isOverloaded
          ? undefined
          : this.called(site, expr, body.meanings.get(expr), [expr.receiver, ...expr.args]);
      default:
        return undefined;
    }
  }

  private path(site: Site, expr: Expr): Traced | undefined {
    const { body } = site;
    const meaning = body.meanings.get(expr);
    if (meaning?.kind === 'constant' && site === this.top) {
      const item = this.inputs.variable(site.textOf(expr), meaning.decl, false);
      // One constant of a trait or a generic type has many values.
      return meaning.decl.entry.kind === 'static'
        ? this.exposed(site, expr, item)
        : { ...item, key: item.key + item.name };
    }
    if (meaning?.kind !== 'local') return undefined;
    const { local } = meaning;
    if (site !== this.top || site.locals.has(local)) return site.locals.get(local);
    const { binding, source, type } = local;
    const own = this.variable(local, expr);
    const isFixed = !binding.mutable && !local.doubt && !partsOf(type).some((part) => nameOf(part) === '&mut');
    if (!isFixed || !source?.value) return mayBeAliased(body, local) ? this.exposed(site, expr, own) : own;
    const value = boundPart(source.pattern, binding, this.earlier(source.value));
    const kinds = new Set(value && kindsIn(value));
    if (value && [...kinds].every((kind) => kind === 'place')) return value;
    const isComputed = kinds.has('computed') && own.kind === 'place';
    return this.inputs.renamed(value, isComputed ? { ...own, kind: 'computed' } : own, site.scalarOf(expr));
  }

  private earlier(value: Expr): Traced {
    const { isEarlier } = this;
    this.isEarlier = true;
    const traced = this.followed.get(value) ?? this.value(this.top, value);
    this.followed.set(value, traced);
    this.isEarlier = isEarlier;
    return traced;
  }

  private indexed(site: Site, expr: NodeOf<'index'>): Traced | undefined {
    const whole = this.value(site, expr.base);
    const index = site.body.bare(expr.index);
    const first = index.kind === 'range' ? index.from : index;
    const bits = first ? this.bits(site, first) : [];
    const position = bits && knownValue(bits);
    if (index.kind === 'range' && index.to) this.value(site, index.to);
    if (position !== undefined) return (index.kind === 'range' ? sliceFrom : itemAt)(whole, Number(position));
    const spelled = isNamed(whole) && !whole.offset && this.spelled(site, index);
    return spelled ? { ...extended(whole, `[${spelled.name}]`), key: `${whole.key}[${spelled.key}]` } : undefined;
  }

  /** Plain arithmetic in the words of the traced expression, if all that it reads still has that name and value. */
  private spelled(site: Site, expr: Expr): Named | undefined {
    const { body } = site;
    const nodes = findAll(expr, () => true);
    const isPlain = (node: Node): boolean =>
      /^(path|segment|name|literal|paren|binary|cast|field|range)$/.test(node.kind) &&
      !body.derefs.has(node) &&
      !body.assumedGoals.has(node);
    const reads = nodes.flatMap((node) => {
      const meaning = body.meanings.get(node);
      if (meaning?.kind !== 'local')
        return meaning?.kind === 'constant' && meaning.decl.entry.kind === 'static' ? { node } : [];
      const isOuter = site === this.top && !site.locals.has(meaning.local) && !mayBeAliased(body, meaning.local);
      return { node, named: isOuter ? this.variable(meaning.local, node) : site.spellings.get(meaning.local) };
    });
    if (!nodes.every(isPlain) || reads.some(({ named }) => named?.kind !== 'place')) return undefined;
    const written = (part: 'name' | 'key'): string => {
      const edits = reads.map(({ node, named }) => ({
        start: node.start - expr.start,
        end: node.end - expr.start,
        text: (node === expr ? (named as Named) : extended(named as Named, ''))[part],
      }));
      return applyEdits(body.scopeAt(expr).file.slice(expr), edits);
    };
    return { name: written('name'), key: `(${written('key')})`, kind: 'place' };
  }

  /** A local of the traced function, as it is where a node reads it. */
  private variable(local: Local, read: Node): Named {
    const { text } = local.binding.name;
    const isStale = this.isEarlier && !stillHolds(this.top.body, local, read, this.origin);
    return isStale ? this.inputs.fresh(text, 'hidden') : this.inputs.variable(text, local, this.isEarlier);
  }

  private converted(site: Site, expr: Expr, operand: Expr): Traced | undefined {
    const [from, to] = [site.scalarOf(operand), site.scalarOf(expr)];
    const bits = from && to && this.bits(site, operand);
    return bits && resized(bits, from.signed, to.bits);
  }

  /** `try_into().unwrap()` gives what it was given, if it gives anything. */
  private unwrapped(site: Site, expr: Expr, inner: Expr): Traced | undefined {
    const call = site.body.bare(inner);
    const meaning = site.body.meanings.get(call.kind === 'call' ? call.callee : call);
    const given = call.kind === 'call' ? call.args[0] : call.kind === 'method' && call.receiver;
    if (!given || meaning?.kind !== 'builtin' || !/^try_(from|into)$/.test(meaning.row.name)) return undefined;
    const areSequences = isSequence(site.typeOf(given)) && isSequence(site.typeOf(expr));
    return areSequences ? this.value(site, given) : this.converted(site, expr, given);
  }

  /** With `isCompound` the first operand is read last, as by `a |= b`. */
  operated(site: Site, expr: Expr, name: string, operands: readonly Expr[], isCompound = false): Bits | undefined {
    const transfer = BIT_OPERATIONS[name] ?? ARITHMETIC[name] ?? COMPARING[name];
    const scalar = site.scalarOf(operands[0] as Expr);
    if (!transfer || !scalar) return undefined;
    const traced = (isCompound ? operands.toReversed() : operands).map((operand) => this.bits(site, operand));
    const [left, right = []] = isCompound ? traced.toReversed() : traced;
    const result = left && !traced.includes(undefined) ? transfer(left, right, scalar.signed) : undefined;
    this.hasBitOperation ||= name in BIT_OPERATIONS && scalar.bits > 1;
    if (result && !(name in ARITHMETIC && result.some(isGate))) return result;
    const own = name in COMPARING ? { bits: 1, signed: false } : scalar;
    return this.inputs.bitsOf(this.inputs.renamed(result, this.named(site, expr, 'computed'), own), own);
  }

  private builtIn(site: Site, expr: Expr, { name, owner }: Row, args: readonly Expr[]): Traced | undefined {
    const [first] = args;
    if (!first) return undefined;
    if (/^(from|into|clone|cast_signed|cast_unsigned)$/.test(name)) return this.converted(site, expr, first);
    if (name === 'unwrap' || name === 'expect') return this.unwrapped(site, expr, first);
    if (!owner.isNumeric) return undefined;
    const [, direction, order, ofBytes] = /^(to|from)_(le|be|ne)(_bytes)?$/.exec(name) ?? [];
    if (!order) return this.operated(site, expr, name, args);
    const { byteOrder, cTypes } = site.body.scope.analysis.platform;
    const isNative = order === 'ne' || !ofBytes;
    const scalar = site.scalarOf(direction === 'to' ? first : expr);
    // Only a real target settles the byte order.
    if (!scalar || (isNative && !cTypes)) return undefined;
    readBuild(isNative);
    this.hasBitOperation = true;
    const isReversed = (order === 'be') !== (isNative && byteOrder === 'big');
    const given = this.value(site, first);
    const bytes = isBits(given)
      ? splitBytes(given)
      : Array.from({ length: scalar.bits / 8 }, (_, index) => this.inputs.bitsOf(itemAt(given, index), BYTE));
    if (!bytes.every(isBits)) return undefined;
    const ordered = isReversed ? bytes.toReversed() : bytes;
    return direction === 'to' && ofBytes ? listOf(ordered) : ordered.flat();
  }

  private called(site: Site, expr: Expr, meaning: Meaning | undefined, args: readonly Expr[]): Traced | undefined {
    if (meaning?.kind === 'builtin') return this.builtIn(site, expr, meaning.row, args);
    if (meaning?.kind === 'constructor') return listOf(args.map((arg) => this.value(site, arg)));
    const callee = site.callee(meaning);
    if (callee?.params.length !== args.length) return undefined;
    callee.params.forEach(({ pattern }, index) => this.bind(callee.site, pattern, site, args[index] as Expr));
    const value = this.value(callee.site, callee.site.body.root);
    if (!kindsIn(value).includes('hidden') && !usesIn(callee.site.body).of(callee.site.body.root).written.size)
      return value;
    return this.inputs.renamed(value, this.untraced(site, expr), site.scalarOf(expr));
  }

  private bind(site: Site, pattern: Pattern, from: Site, expr: Expr): void {
    const isFixed = pattern.kind === 'binding' && !pattern.mutable && site !== this.top;
    const spelling = isFixed && from.scalarOf(expr) && this.spelled(from, expr);
    const value = this.value(from, expr);
    const known =
      pattern.kind === 'binding' && (!isBits(value) || knownValue(value) !== undefined)
        ? from.constant(expr)
        : undefined;
    for (const node of descendantsOf(site.body, pattern)) {
      const local = node.kind === 'binding' && site.body.bindings.get(node)?.local;
      if (!local) continue;
      site.locals.set(local, boundPart(pattern, node, value) ?? this.inputs.fresh(node.name.text, 'hidden'));
      if (spelling) site.spellings.set(local, spelling);
      if (known === undefined) site.values.delete(local);
      else site.values.set(local, known);
    }
  }

  /** Straight code: `let`s, assignments to those, and statements that leave them alone. */
  private block(site: Site, block: Block): Traced | undefined {
    const { body, locals } = site;
    const parts = [...block.statements, ...(block.tail ? [block.tail] : [])];
    const last = parts.at(-1)?.kind === 'statement' ? (parts.at(-1) as NodeOf<'statement'>).value : block.tail;
    const isReturned = block === body.root && last?.kind === 'jump' && last.keyword === 'return';
    const [statements, tail] = [parts.slice(0, -1) as Statement[], isReturned ? last.value : block.tail];
    const isClean = (node: Node): boolean => ![...usesIn(body).of(node).written].some((local) => locals.has(local));
    const isPlain = (node: Node): boolean => isClean(node) && !usesIn(body).of(node).mayLeave;
    if (!tail || block.flavor === 'async') return undefined;
    for (const statement of statements) {
      if (statement.kind === 'item') continue;
      const { value, cfg } = statement;
      const change = statement.kind === 'statement' && value?.kind === 'assign' ? value : undefined;
      const target = change && body.meanings.get(change.left);
      if (!value || cfg) return undefined;
      if (change && target?.kind === 'local' && locals.has(target.local) && isPlain(change.right)) {
        const { operator, left, right } = change;
        const next = operator ? this.operated(site, change, operator, [left, right], true) : this.value(site, right);
        if (!next) return undefined;
        locals.set(target.local, next);
        site.values.delete(target.local);
      } else if (!isPlain(statement)) return undefined;
      else if (statement.kind === 'let') this.bind(site, statement.pattern, site, value);
      else if (!body.messages.has(value) || !usesIn(body).isIdle(statement)) this.untraced(site, value);
    }
    // A `?` or `return` in the tail of a function gives that function another value.
    return (site === this.top ? isClean(tail) : isPlain(tail)) ? this.value(site, tail) : undefined;
  }
}
