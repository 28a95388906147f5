import { derefStep } from '../../../src/core/eval/infer/coerce';
import { judge } from '../../../src/core/eval/items/traits';
import { isIterator } from '../../../src/core/eval/items/traits-iteration';
import { signatureOf } from '../../../src/core/eval/machine/row';
import { allRows } from '../../../src/core/eval/methods/table';
import { fillTemplate, template } from '../../../src/core/eval/types/signature';
import {
  argOf,
  con,
  fresh,
  isNumeric,
  isOpen,
  nameOf,
  partsOf,
  peelReferences,
  reference,
  unify,
} from '../../../src/core/eval/types/type';
import { typeText } from '../../../src/core/eval/types/type-text';
import { isTarget, standaloneTarget } from '../../../src/core/features/selection/target';
import { analyse } from '../core';
import { Expressions, Unwritable } from './expressions';

const ROWS = allRows();

function typeOf(text) {
  const target = standaloneTarget(analyse(text));
  return isTarget(target) && !target.subject.body.problemIn(target) ? target.subject.type : undefined;
}

/**
 * Writes calls of the method tables' rows, with arguments that fit each signature. The core's own
 * inference guides the choice; if it is wrong about a type, rustc's answer differs and shows it.
 */
export class Chains {
  private readonly values;

  constructor(private readonly random) {
    this.values = new Expressions(random);
  }

  private item() {
    return con(this.random.pick(['u8', 'i32', 'i32', 'u32', 'u64', 'i8', 'usize', 'f64', 'char']));
  }

  private array(item) {
    return con('array', item, con(`#${this.random.below(8)}`));
  }

  /** A type for a parameter that nothing has decided, going by what the signature asks of it. */
  private choose(row, name, types) {
    const { random } = this;
    const item = types.get('Item') ?? this.item();
    const asks = (text) => row.signature.includes(text);
    if (name === 'N') return con(`#${1 + random.below(4)}`);
    if (name === 'P') return random.pick([con('char'), reference(con('str'))]);
    if (asks(`Index<${name},`)) return name === 'I' && random.chance(0.5) ? con('usize') : con('Range', con('usize'));
    if (asks(`Into<${name}>`) || asks(`${name}: IntoIterator`))
      return random.pick([this.array(types.get('T') ?? item), con('Option', item), con('Vec', item)]);
    if (asks(`${name}: Sum`) || asks(`${name}: Product`))
      return nameOf(item) === 'Option' ? item : peelReferences(item);
    if (asks(`${name}: Try<`))
      return con('Option', asks('Try<()>') ? con('tuple') : fillTemplate(template('B'), types, () => undefined));
    if (asks(`Join<${name}>`)) return random.pick([reference(con('str')), reference(argOf(types.get('T')))]);
    if (asks(`${name}: FromIterator`) && nameOf(item) === 'Option') return con('Option', con('Vec', argOf(item)));
    if (asks(`${name}: FromIterator`) || asks(`${name}: Extend`)) {
      return nameOf(item) === 'char' && random.chance(0.5)
        ? con('String')
        : con('Vec', { X: types.get('A'), Y: types.get('B') }[name] ?? item);
    }
    return random.chance(0.85)
      ? this.item()
      : random.pick([con('Option', this.item()), con('tuple', this.item(), con('bool')), this.array(this.item())]);
  }

  private call(row, self) {
    const { generics, params, bounds, returns } = signatureOf(row);
    const types = new Map(self ? [['Self', self]] : []);
    const pending = [];
    const require = (trait, ...args) => pending.push([trait, trait === 'Bytes' ? [...args, con('#64')] : args]);
    const settle = () => {
      for (let round = 0; round < 4; round++) {
        for (const [trait, args] of pending.splice(0)) {
          const verdict = judge(trait, args, require);
          if (verdict === 'later') pending.push([trait, args]);
          else if (verdict !== true && this.random.chance(0.9)) throw new Unwritable();
        }
      }
    };
    const fill = (pattern) => fillTemplate(pattern, types, require);
    if (self && row.owner.pattern) unify(fill(template(row.owner.pattern)), self);
    if (self && isIterator(self)) fill(con('Item'));
    for (const bound of bounds) require(bound.name, ...bound.args.map(fill));
    const wanted = params?.map(fill);
    for (const pattern of [returns, ...generics.map((name) => con(name))]) fill(pattern);
    settle();
    for (const [name, type] of [...types].sort(([a], [b]) => Number('EOJ'.includes(a)) - Number('EOJ'.includes(b)))) {
      if (isOpen(type)) unify(type, this.choose(row, name, types));
      settle();
    }
    const written = (name) =>
      partsOf(types.get(name)).some((part) => /^fn$|:/.test(nameOf(part))) ? '_' : typeText(types.get(name));
    const turbofish =
      generics.length > 0 &&
      (!wanted?.length || /^[NXY]$/.test(generics.at(1) ?? generics[0]) || row.name === 'partition')
        ? `::<${generics.map(written).join(', ')}>`
        : '';
    const isNumber = Boolean(self) && isNumeric(self);
    // A huge count would keep the compiled program busy for ever.
    const args = wanted?.map((type) =>
      !isNumber &&
      nameOf(type) === 'usize' &&
      !/^(cmp|slice)$/.test(row.owner.path ?? '') &&
      ![...types.values()].includes(type)
        ? this.random.below(5)
        : this.values.of(type, 0, isNumber),
    );
    return { text: `${row.name}${turbofish}${args ? `(${args.join(', ')})` : ''}`, result: fill(returns) };
  }

  private source() {
    const { random, values } = this;
    const item = this.item();
    const integer = values.integer();
    const range = () => `(${random.below(5)}${nameOf(integer)}..${random.pick(['', '='])}${random.below(12)})`;
    const of = (type) => () => `(${values.of(type, 0)})`;
    return random.oneOf(
      range,
      range,
      () =>
        random.pick([
          `(${random.pick([0, 3, 250])}u8..).take(${random.below(8)})`,
          "('a'..='f')",
          '(1..6)',
          '(-3..=3)',
          '[3, 1, 2]',
          '(..4u8)',
          '(..=4u8)',
          '(2u8..)',
          'b"ab\\xff"',
        ]),
      of(this.array(item)),
      of(con('Vec', item)),
      () => `${values.of(this.array(item), 0)}.${random.pick(['iter', 'into_iter'])}()`,
      () => `${values.of(con('Vec', item), 0)}.into_iter()`,
      () =>
        `${values.of(this.array(random.pick([con('Option', item), this.array(item), con('tuple', item, integer)])), 0)}${random.pick(['', '.into_iter()'])}`,
      of(
        random.pick([
          reference(con('str')),
          con('String'),
          con('Option', item),
          con('Result', item, integer),
          con('Ordering'),
          con('Option', con('Option', item)),
        ]),
      ),
      () =>
        this.freeCall(
          random.pick(ROWS.filter((row) => row.owner.path && /^(iter|array|cmp|slice)$/.test(row.owner.path))),
        ),
    );
  }

  private freeCall(row) {
    const text = `std::${row.owner.path}::${this.call(row).text}`;
    return /^(repeat|repeat_with|from_fn|successors)$/.test(row.name) && row.owner.path === 'iter'
      ? `${text}.take(${this.random.below(6)})`
      : text;
  }

  private extend(text, type) {
    const steps = [];
    for (let step = type; step; step = derefStep(step)) steps.push(step);
    const fitting = ROWS.flatMap((row) => {
      const self = signatureOf(row).receiver && steps.find((step) => row.owner.accepts(step) && nameOf(step) !== '&');
      const isGeneral = row.owner.trait && !row.owner.trait.startsWith('iter::');
      return self && (!isGeneral || this.random.chance(0.15)) && !/^(try_)?into$/.test(row.name) ? [[row, self]] : [];
    });
    if (fitting.length === 0 || nameOf(type) === 'RangeFrom') throw new Unwritable();
    return this.apply(text, ...this.random.pick(fitting));
  }

  private apply(text, row, self) {
    const { text: call, result } = this.call(row, self);
    const changes =
      signatureOf(row).receiver === '&mut self' &&
      !partsOf(result).some((part) => /^&|Mut$|Drain/.test(nameOf(part)) && !isIterator(self));
    if (changes && row.name !== 'by_ref' && !/peek/.test(row.name)) {
      // `match` keeps the temporaries of the chain alive, where `let` would drop them.
      return `(match ${text} { mut it => { let got = it.${call}; ${this.random.chance(0.5) && typeText(result) !== '()' ? 'got' : 'it'} } })`;
    }
    return `${text}.${call}${row.name === 'cycle' ? `.take(${this.random.below(12)})` : ''}`;
  }

  private retrying(write) {
    for (;;) {
      try {
        return write();
      } catch (error) {
        if (!(error instanceof Unwritable)) throw error;
      }
    }
  }

  private chain(start, length) {
    let text = start;
    let type = typeOf(text);
    for (let left = length; left > 0 && type; left--) type = typeOf((text = this.extend(text, type)));
    if (type && partsOf(type).some((part) => part !== partsOf(type)[0] && isIterator(part) && !isIterator(type)))
      throw new Unwritable();
    if (!type || !isIterator(type)) return text;
    const item = fresh();
    const require = (trait, ...args) => void judge(trait, args, require);
    require('Iterator', type, item);
    if (nameOf(type) === 'RangeFrom' || partsOf(item).some(isIterator)) throw new Unwritable();
    return `${text}${this.random.chance(0.15) ? '.rev()' : ''}.collect::<Vec<_>>()`;
  }

  /** Fills the parameters of an owner's pattern with types that meet the row's bounds. */
  private receiverType(row) {
    const self = fillTemplate(template(row.owner.pattern), new Map(), () => undefined);
    this.call(row, self);
    return self;
  }

  /** A receiver that the row's owner may accept. */
  private receiver(row) {
    const { random, values } = this;
    const { pattern, isNumeric, title, trait } = row.owner;
    if (isNumeric) return `(${values.of(values.scalar(), 0)})`;
    if (pattern?.startsWith('Range')) {
      const [from, to] = [`${random.below(4)}usize`, `${random.below(6)}usize`];
      return `(${random.pick([`${from}..${to}`, `${from}..=${to}`, `${from}..`, `..${to}`, `..=${to}`])})`;
    }
    if (pattern) {
      const self = this.receiverType(row);
      const owned = { slice: () => this.array(argOf(self)), str: () => reference(self) }[nameOf(self)]?.() ?? self;
      return `(${values.of(owned, 0)})`;
    }
    if (title.includes('Chunks'))
      return `${values.of(this.array(this.item()), 0)}.${random.pick(['', 'r'])}chunks_exact(3)`;
    if (title.includes('Peekable')) return `${this.source()}.into_iter().peekable()`;
    return trait.startsWith('iter::') || random.chance(0.5) ? this.source() : `(${values.of(values.scalar(), 0)})`;
  }

  private callOf(row) {
    if (row.owner.path) return this.freeCall(row);
    if (!signatureOf(row).receiver) {
      const self = row.owner.pattern ? this.receiverType(row) : this.values.scalar();
      if (!row.owner.accepts(self)) throw new Unwritable();
      return `<${typeText(self)}>::${this.call(row, self).text}`;
    }
    const text = this.receiver(row);
    for (let step = typeOf(text); step; step = derefStep(step))
      if (row.owner.accepts(step) && nameOf(step) !== '&' && (nameOf(step) !== 'RangeFrom' || !row.owner.trait))
        return this.apply(text, row, step);
    throw new Unwritable();
  }

  /** Up to `count` different expressions that end in a call of this row, and that the core finds well typed. */
  callsOf(row, count) {
    const calls = new Set();
    for (let left = count * 30; left > 0 && calls.size < count; left--) {
      try {
        const text = this.chain(this.callOf(row), 0);
        if (typeOf(text)) calls.add(text);
      } catch (error) {
        if (!(error instanceof Unwritable)) throw error;
      }
    }
    return [...calls];
  }

  pipeline() {
    return this.retrying(() => this.chain(this.source(), 1 + this.random.below(4)));
  }

  /** One method, function or constant of a scalar type, and perhaps one of the `Option` or `Result` that it gives. */
  scalarCall() {
    const { random, values } = this;
    return this.retrying(() => {
      const [self, other] = [values.scalar(), values.scalar()];
      const operand = values.of(self, random.below(2));
      const [from, to] = [nameOf(self), nameOf(other)];
      if (random.chance(0.1)) {
        const bare = values.literal(self, true);
        return random.pick([
          `${to}::from(${operand})`,
          `${to}::from(${bare})`,
          `${to}::try_from(${operand})`,
          `${to}::try_from(${bare})`,
          `{ let x: ${to} = (${operand}).into(); x }`,
          `{ let x: Result<${to}, _> = (${operand}).try_into(); x }`,
        ]);
      }
      if (random.chance(0.02))
        return this.freeCall(
          random.pick(
            ROWS.filter((row) => /consts|mem/.test(row.owner.path ?? '') && !/^(swap|take|replace)$/.test(row.name)),
          ),
        );
      if (random.chance(0.9)) return this.chain(`(${operand})`, random.chance(0.85) ? 1 : 2);
      const row = random.pick(
        ROWS.filter((each) => !signatureOf(each).receiver && each.owner.accepts(self) && !each.name.endsWith('from')),
      );
      return `${from}::${this.call(row, self).text}`;
    });
  }
}
