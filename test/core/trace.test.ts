import assert from 'node:assert/strict';
import { ARITHMETIC, BIT_OPERATIONS, COMPARING } from '../../src/core/eval/trace/transfer';
import { hoverAt } from '../../src/core/features/hover/hover';
import { readSample, sampledBits } from '../../src/core/features/inspector/samples';
import { traceInspection } from '../../src/core/features/inspector/wiring';
import { cursorTarget } from '../../src/core/features/selection/at-cursor';
import { gate, inputBits, isCopy, knownValue } from '../../src/core/numbers/known-bits';
import { analyse, loadCore } from '../harness/core';
import { unmark } from '../harness/marks';
import { table } from '../harness/tables';

let core;
before(async () => (core = await loadCore()));

describe('each transfer function, on every pattern of known bits at width 4', () => {
  const WIDTH = 4;
  const wrapped = (value) => BigInt.asUintN(WIDTH, value);
  const exact = (value, isSigned) => (isSigned ? BigInt.asIntN(WIDTH, value) : value);
  /** Nothing where Rust panics. */
  const TRUTHS = {
    '&': (a, b) => a & b,
    '|': (a, b) => a | b,
    '^': (a, b) => a ^ b,
    '<<': (a, b) => (b >= 0 && b < WIDTH ? a << b : undefined),
    '>>': (a, b) => (b >= 0 && b < WIDTH ? a >> b : undefined),
    wrapping_add: (a, b) => a + b,
    wrapping_sub: (a, b) => a - b,
    wrapping_mul: (a, b) => a * b,
    '/': (a, b) => (b ? a / b : undefined),
    '%': (a, b) => (b ? a % b : undefined),
    '==': (a, b) => BigInt(a === b),
    '<': (a, b) => BigInt(a < b),
    '<=': (a, b) => BigInt(a <= b),
    '>': (a, b) => BigInt(a > b),
    '>=': (a, b) => BigInt(a >= b),
  };
  const patterns = (name) => {
    const unknown = inputBits({ name, kind: 'place', width: WIDTH, isSigned: false });
    return Array.from({ length: 3 ** WIDTH }, (_, code) => {
      const bits = unknown.map((bit, index) => [0, 1, bit][Math.floor(code / 3 ** index) % 3]);
      const fits = (value) =>
        bits.every((bit, index) => typeof bit !== 'number' || BigInt(bit) === ((value >> BigInt(index)) & 1n));
      return { bits, values: Array.from({ length: 2 ** WIDTH }, (_, value) => BigInt(value)).filter(fits) };
    });
  };
  const valueOf = (bit, given) => {
    if (typeof bit === 'number') return bit;
    const plain = isCopy(bit)
      ? Number((given[bit.input.name] >> BigInt(bit.index)) & 1n)
      : gate(bit.operator, valueOf(bit.left, given), valueOf(bit.right, given));
    return plain ^ Number(bit.isInverted);
  };
  // These give up on some patterns. The others follow all 131,072 inputs.
  const LEAST_CHECKED = {
    '<<': 2048,
    '>>': 2048,
    wrapping_mul: 4064,
    '/': 1216,
    '%': 1216,
    '<': 28_416,
    '<=': 28_288,
    '>': 28_394,
    '>=': 28_416,
  };
  for (const [name, truth] of Object.entries(TRUTHS)) {
    it(`${name} agrees with the arithmetic`, () => {
      const transfer = BIT_OPERATIONS[name] ?? ARITHMETIC[name] ?? COMPARING[name];
      const pairs = patterns('a').flatMap((left) =>
        patterns('b').flatMap((right) => [true, false].map((isSigned) => [left, right, isSigned])),
      );
      let checked = 0;
      for (const [left, right, isSigned] of pairs) {
        const bits = transfer(left.bits, right.bits, isSigned);
        for (const given of bits ? left.values.flatMap((a) => right.values.map((b) => ({ a, b }))) : []) {
          const wanted = truth(exact(given.a, isSigned), exact(given.b, isSigned));
          if (wanted !== undefined) assert.equal(knownValue(bits.map((bit) => valueOf(bit, given))), wrapped(wanted));
          checked++;
        }
      }
      assert.ok(checked >= (LEAST_CHECKED[name] ?? 131_072), `Only ${checked} were followed.`);
    });
  }
});

const ITEMS = `const MASK: u32 = 0xF00; static mut REG: u8 = 0;
struct Reg(u8); impl Reg { fn high(&self) -> u8 { self.0 >> 4 } fn next(&mut self) -> u8 { self.0 += 1; self.0 } }
fn pair(b: &[u8], at: usize) -> u16 { return (b[at] as u16) << 8 | b[at + 1] as u16; }
struct Odd; impl std::ops::Deref for Odd { type Target = Reg; fn deref(&self) -> &Reg { todo!() } }
fn read() -> u8 { unsafe { REG } } macro_rules! low { ($x:expr) => { $x & 1 } }`;
const inFunction = (code) =>
  `${ITEMS} fn f(x: u8, s: i8, word: u32, status: u8, v: u32, mut reg: u32, mut m: u8, b: &[u8], i: usize, r: &mut Reg, p: *mut u8) { ${code}; }`;

table(
  'traceAt',
  (code) => {
    const { text, start, end } = unmark(inFunction(code.includes('«') ? code : `«${code}»`));
    const trace = core.traceAt(text, start, end);
    return trace && `${trace.type} ${trace.bits.join(' ').replace(/( 0)+$/, '')}`;
  },
  [
    ['(word >> 12) & 0x7', 'u32 word.12 word.13 word.14'],
    ['!x & 3 | 4', 'u8 !x.0 !x.1 1'],
    ['(s >> 6) as u8 & 7', 'u8 s.6 s.7 s.7'],
    ['(x ^ status) & 1', 'u8 ?'],
    ['(x + status) & 1', 'u8 ?'],
    ['x ^ x', 'u8 0'],
    ['5u8', 'u8 1 0 1'],
    ['m &= 2', 'u8 0 m.1'],
    ['r.high() & 1', 'u8 r.0.4'],
    ['read() & 1', 'u8 read().0'],
    ['(read() ^ read()) & 1', 'u8 ?'],
    ['(r.0 ^ r.next() & 0 ^ r.0) & 1', 'u8 ?'],
    ['unsafe { «(*p >> 7) | (*p << 1) & 2» }', 'u8 *p.7 *p.0'],
    ['unsafe { «(*p ^ read() & 0 ^ *p) & 1» }', 'u8 ?'],
    ['b[i + 1] & 1', 'u8 b[i + 1].0'],
    ['u16::from_be_bytes(b[2..4].try_into().unwrap()) >> 7 & 3', 'u16 b[3].7 b[2].0'],
    ['pair(b, i * 2) >> 7 & 3', 'u16 b[(i * 2) + 1].7 b[i * 2].0'],
    ['read() & 0 | b[i] >> 7', 'u8 b[i].7'],
    ['{ let i = i + 1; b[i] } >> 7', 'u8 ?'],
    ['(Odd.0 ^ Odd.0) & 1', 'u8 ?'],
    ['let y = m >> 4; let c = || «y & 1»; m = 0; c()', 'u8 y.0'],
    ['low!(x >> 2)', 'u8 x.2'],
    ['let [hi, ..] = word.to_be_bytes(); «hi & 1»', 'u8 word.24'],
    ['let y = read(); «y & 1»', 'u8 y.0'],
    ['let y = m >> 4; «y & 1»; m = 0', 'u8 m.4'],
    ['let y = m >> 4; m = read(); «y & 1»', 'u8 y.0'],
    ['let y = m >> 4; loop { «y & 1»; m += 1; }', 'u8 y.0'],
    ['let y = x >> 4; let x = read(); «y & 1»', 'u8 y.0'],
    ['let q = &raw mut m; let y = m >> 4; unsafe { *q = 0 }; «y & 1»', 'u8 y.0'],
    ['println!("{}", «x >> 7»)', 'u8 x.7'],
    ['word.to_be() & 1', 'u32 ?'],
    ['x == 1', undefined],
    ['x & word', undefined],
    ['unseen() & 1', undefined],
  ],
);

table(
  'what a hover tells',
  (code) => {
    const { text, start } = unmark(inFunction(code));
    return hoverAt(analyse(text), start).hover?.notes.join('\n');
  },
  [
    [
      '(word >> 12) $0& 0x7F',
      'In this `u32`, bits 0–6 are bits 12–18 of `word`, the rest are 0, so it is at most 127.',
    ],
    ['let $0field = word >> 28', /bits 0–3 are bits 28–31 of `word`/],
    ['s $0as u16', 'In this `u16`, bits 0–7 are `s`, bits 8–15 are copies of the sign of `s`.'],
    ['x.$0reverse_bits()', 'In this `u8`, bits 0–7 are `x` in reverse.'],
    ['x $0& 0x28 | 1', 'This keeps bits 3 and 5 of `x` and clears the rest.'],
    ['(word $0% 16) << 4', /keeps bits 0–3 of `word`/],
    ['word $0as u8', 'This keeps bits 0–7 of `word` and drops bits 8–31.'],
    ['reg $0&= !(0b11 << 4)', 'In `reg`, this clears bits 4–5 and keeps the rest.'],
    ['reg $0= reg ^ 2 | 1', 'In `reg`, this sets bit 0, flips bit 1 and keeps the rest.'],
    ['reg $0|= u32::from(x) << 8', 'In `reg`, this ORs `x` into bits 8–15 and keeps bits 0–7 and 16–31.'],
    [
      'reg = (reg & !MASK) $0| (v << 8)',
      'In `reg`, this puts bits 0–3 of `v` in bits 8–11 and keeps bits 0–7 and 12–31.\n`v` spills out of the field if it needs more than 4 bits: its bits 4–23 would change bits 12–31.',
    ],
    ['status & 0x28 $0!= 0', '`status & 0x28 != 0` tests `status`, and is true when bit 3 or 5 is set.'],
    [
      'status & 0x28 $0== 0x20',
      '`status & 0x28 == 0x20` tests `status`, and is true when bit 5 is set and bit 3 is clear.',
    ],
    ['(status $0& 0x28) != 0', '`(status & 0x28) != 0` tests `status`, and is true when bit 3 or 5 is set.'],
    ['!(status $0& 0x80 != 0)', '`!(status & 0x80 != 0)` tests `status`, and is true when bit 7 is clear.'],
    ['!(status & 0x30 $0== 0)', /^`!.*true when any of bits 4–5 is set/],
    ['$0!!(status & 0x30 == 0)', /^`!!.*true when bits 4–5 are clear/],
    ['word & 0x1111_1111 $0!= 0', /true when any bit of 0x1111_1111 is set/],
    ['let low = word & 0xF; low $0>> 4', '⚠ This is always 0, given how `low` is made.'],
    ['(word & 0x3FF) $0as u8', /^⚠ The mask keeps bits 8–9, which the cast then drops/],
    ...[
      'u16::from_le_bytes([b[0], b[1]]) $0& (1 << 5) != 0',
      'u16::from_be_bytes([x, status]) $0>> 12',
      '(u16::from_be_bytes([x, status]) >> 1) $0as u8',
      '((x as u16) << 8 | status as u16) $0& 0x20',
      '[((word & 0x7FF) >> 8) as u8, (word & 0x7FF) $0as u8]',
      '[(x & 0xFC) $0>> 5, (x & 0xFC) << 3]',
      'let high = word >> 8; (word & 0x3FF) $0as u8',
    ].map((code) => [code, /^[^⚠]+$/]),
    ['let mut a = [x, x]; a[2 - 1] $0&= 0xFE', 'In `a[1]`, this clears bit 0 and keeps the rest.'],
    ['status >> 4 $0> 0', '`status >> 4 > 0` tests `status`, and is true when any of bits 4–7 is set.'],
    ['(x & 0x0F) $0>> 4', '⚠ This is always 0, whatever `x` may be.'],
    ['x & 0x0F $0== 0x10', '⚠ This is always false, whatever `x` may be.'],
    ['(x & 0xF0) $0>> 5', /^⚠ The mask keeps bit 4, which the shift then drops/],
    ['((x as u16) << 8 | status as u16) $0as u8', /^⚠ Every bit of `x` is lost/],
    ['1 $0<< 10 - 1', '⚠ This groups as `1 << (10 - 1)`: `-` binds tighter than `<<`.'],
    ['1 << 10 $0- 1', /groups as/],
    ['word $0& 0xFF00 >> 8', /^⚠ This groups as `word & \(0xFF00 >> 8\)`/],
    ['s as i16 >> 8 $0== 0xFF', /always false/],
    ['r.next() as u16 $0| (r.next() as u16) << 8', /bits 0–7 are `r.next\(\)`, bits 8–15 are `r.next\(\) #2`/],
    ...['(word & !3) $0as u16', 'word $0& 0xF << 8'].map((code) => [code, /^[^⚠]*$/]),
    ['word $0| v << 8', /^In this/],
    ['word $0& 1 << 8', /^This keeps bit 8/],
    ['(word & 0xFF) $0>> 4', /^In this/],
    ...[
      'x $0+ 1',
      'x $0| status',
      'x $0<< status',
      'x $0as u32',
      '$0x',
      'word $0* 3',
      'b.len() $0/ 2',
      'word $0% 16',
      'x & 0xF $0> 3',
      '(word >> v) $0!= 0',
      '(x == 7) $0as u32',
      'let up = (i + 7) & !7; debug_assert_eq!(up $0& 7, 0)',
      'assert!((x & 0xF) $0>> 4 == 0)',
      'if MASK == 0 { (x & 0xF) $0>> 4; }',
      'x $0> 3',
      'm $0= x',
      'm $0+= 1',
      '$0read()',
      'i $0== 0',
      'x $0& 0x80 >> i',
      'word $0& (MASK - 0xF00)',
      'r.0 $0|= r.next() & 1',
      'std::mem::replace(&mut m, 0) & 15 $0| m & 0xF0',
    ].map((code) => [code, undefined]),
  ],
);

describe('a traced expression in the inspector', () => {
  const inspected = (code) => {
    const { text, start } = unmark(inFunction(code));
    return traceInspection(cursorTarget(analyse(text), start));
  };

  it('has a ribbon for each run, and gives the result for samples', () => {
    const view = inspected('(x >> 4) $0| (status & 0x1C)');
    assert.deepEqual(
      view.ribbons.map(({ input, from, to, length }) => [view.inputs[input].name, from, to, length].join()),
      ['x,4,0,2', 'x,6,2,2', 'status,2,2,2', 'status,4,4,1'],
    );
    assert.equal(knownValue(sampledBits(view, [0x90n, 0x14n])), 0x1dn);
    assert.deepEqual(sampledBits(view, [0x90n]), [1, 0, undefined, 1, undefined, 0, 0, 0]);
  });

  it('ends a very long chain of `let`s at one of them', () => {
    assert.equal(inspected(`${'let word = word.rotate_left(1); '.repeat(1500)} word $0>> 1`).inputs[0].name, 'word');
  });

  it('stays small for a long chain of mixing', () => {
    const view = inspected(`${'let word = word ^ word.rotate_left(1); '.repeat(40)} word $0>> 1`);
    assert.ok(view.wires.length < 3000);
  });

  table('a sample', (typed, isSigned) => readSample(typed, { width: 8, isSigned }), [
    ['0b1_01', 5n, false],
    ['-128', 128n, true],
    ['0xFF', 255n, true],
    ['200', /does not fit 8 signed/, true],
    ['-1', /does not fit 8 unsigned/, false],
    ['1.5', /not a number/, false],
  ]);
});
