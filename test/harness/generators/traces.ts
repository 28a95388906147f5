import { convertsLosslessly } from '../../../src/core/eval/items/traits-conversion';
import { intType } from '../../../src/core/numbers/integer';
import { Random } from '../random';

// Functions of unknown integers whose bits can be traced. `isClean` says that no two input bits meet in one.

const TYPES = ['u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'u64', 'i64', 'u128', 'i128', 'usize'].map((name) =>
  intType(name),
);

class Writer {
  statements = [];
  items = [];
  isClean = true;
  count = 0;

  constructor(
    readonly random,
    readonly params,
    readonly mayMix,
  ) {}

  literal(type, value = this.random.bits(type.bits)) {
    const digits = `0x${BigInt.asUintN(type.bits, value).toString(16)}`;
    return type.signed ? `(${digits}_u${type.bits} as ${type.name})` : `${digits}_${type.name}`;
  }

  mixing(text) {
    this.isClean = false;
    return text;
  }

  converted(type, depth) {
    const from = this.random.pick(TYPES);
    const operand = this.expression(from, depth);
    const isLossless = convertsLosslessly(from.name, type.name) && this.random.chance(0.5);
    return isLossless ? `${type.name}::from(${operand})` : `(${operand} as ${type.name})`;
  }

  /** A `let`, which may be hidden or have its input changed before it is used. */
  bound(type, value) {
    const name = `t${this.count++}`;
    this.statements.push(`let ${name}: ${type.name} = ${value};`);
    const victim = this.random.pick(this.params);
    if (this.mayMix && this.random.chance(0.3))
      this.statements.push(
        this.mixing(
          this.random.pick([
            `let mut ${victim.name} = opaque(${victim.name}).rotate_left(1);`,
            `${victim.name} = !${victim.name};`,
            `if opaque(true) { ${victim.name} ^= 5; }`,
            `let alias = &mut ${victim.name}; *alias >>= 1;`,
          ]),
        ),
      );
    return name;
  }

  throughFunction(type, operand) {
    const [name, by] = [`g${this.count++}`, this.random.below(type.bits)];
    const [signature, body, call] = this.random.pick([
      [`(x: @, by: u32)`, 'let moved = x >> by; moved & !(1 << by)', `(${operand}, ${by})`],
      [`<const BY: u32>(x: &@)`, 'debug_assert!(BY < 128); *x << BY', `::<${by}>(&${operand})`],
      [`((x, _): (@, u8))`, `let mut y = x; y ^= 9; y >>= ${by}; y`, `((${operand}, 0))`],
    ]);
    this.items.push(`fn ${name}${signature} -> @ { ${body} }`.replaceAll('@', type.name));
    return name + call;
  }

  expression(type, depth) {
    const { random } = this;
    const inner = () => this.expression(type, depth - 1);
    const count = () => random.below(type.bits);
    const order = () => random.pick(['le', 'be']);
    if (depth === 0) {
      const param = random.pick(this.params);
      return param.type === type ? param.name : `(${param.name} as ${type.name})`;
    }
    const mask = random.bits(type.bits);
    const clean = [
      () => `(${inner()} ${random.pick(['&', '|', '^'])} ${this.literal(type)})`,
      () => `(!${inner()})`,
      () => `(${inner()} ${random.pick(['<<', '>>'])} ${count()})`,
      () =>
        `${inner()}.${random.pick(['rotate_left', 'rotate_right', 'wrapping_shl', 'wrapping_shr'])}(${random.below(200)})`,
      () => `${inner()}.${random.pick(['swap_bytes', 'reverse_bits'])}()`,
      () => `${type.name}::from_${order()}_bytes(${inner()}.to_${order()}_bytes())`,
      () =>
        `(u16::from_${order()}_bytes([${this.expression(TYPES[0], depth - 1)}, ${this.expression(TYPES[0], 0)}]) as ${type.name})`,
      () =>
        `((${inner()} & ${this.literal(type, mask)}) ${random.pick(['|', '^', '+'])} (${inner()} & ${this.literal(type, ~mask)}))`,
      () =>
        type.signed
          ? inner()
          : `(${inner()} ${random.pick(['*', '/', '%'])} ${this.literal(type, 1n << BigInt(count()))})`,
      () => this.converted(type, depth - 1),
      () => this.bound(type, inner()),
      () => this.throughFunction(type, inner()),
    ];
    const mixed = [
      () => `(${inner()} ${random.pick(['&', '|', '^'])} ${inner()})`,
      () =>
        `${inner()}.wrapping_${random.pick(['add', 'sub', 'mul'])}(${random.chance(0.5) ? inner() : this.literal(type, 1n << BigInt(count()))})`,
      () => `(${inner()} ${random.pick(['/', '%'])} ${this.literal(type, BigInt(1 + random.below(16)))})`,
      () =>
        `((${inner()} & ${this.literal(type, mask & (mask >> 1n) & (mask >> 2n))} ${random.pick(['==', '!=', '>', '>=', '<='])} ${random.below(3)}) as ${type.name})`,
      () => `(if ${inner()} & 4 != 0 { ${inner()} } else { ${this.literal(type)} })`,
      () => `opaque(${inner()})`,
    ];
    return this.mayMix && random.chance(0.3) ? this.mixing(random.oneOf(...mixed)) : random.oneOf(...clean);
  }
}

/** `marked` is a block. `names` are the locals whose values it gives first, as they are where the expression begins. */
export function generateTraces(seed, count) {
  const random = new Random(seed);
  return random.times(count, () => {
    const params = ['a', 'b', 'c'].map((name) => ({ name, type: random.pick(TYPES) }));
    const [writer, type] = [new Writer(random, params, random.chance(0.5)), random.pick(TYPES)];
    const expression = writer.expression(type, 1 + random.below(4));
    const names = [
      ...params.map(({ name }) => name),
      ...writer.statements.flatMap((each) => /^let (t\d+)/.exec(each)?.[1] ?? []),
    ];
    const rows = random.times(
      12,
      () =>
        `(${params.map((param) => writer.literal(param.type, random.bits(param.type.bits) >> BigInt(random.below(2) * random.below(param.type.bits)))).join(', ')})`,
    );
    const marked = `{
      fn opaque<T>(x: T) -> T { loop { return x; } } ${writer.items.join(' ')}
      fn f(${params.map((param) => `mut ${param.name}: ${param.type.name}`).join(', ')}) -> Vec<u128> {
        ${writer.statements.join(' ')} vec![${names.map((name) => `${name} as u128`).join(', ')}, «${expression}» as u128]
      }
      [${rows.join(', ')}].map(|(a, b, c)| std::panic::catch_unwind(|| f(a, b, c)).unwrap_or_default())
    }`;
    return { marked, names, type, isClean: writer.isClean };
  });
}
