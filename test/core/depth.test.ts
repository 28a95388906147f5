import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { analyse, brief, loadCore, unmark } from '../harness/core';
import { CHAINS, NESTS } from '../harness/deep-programs';
import { featuresAt } from '../harness/generators/mangle';
import { inMain, table } from '../harness/tables';

const ASK = `require('./dist/core.js').load().then((core) => {
  const texts = JSON.parse(require('fs').readFileSync(0, 'utf8'));
  console.log(JSON.stringify(texts.map((text) => core.evaluateAt(text, text.lastIndexOf('X'), text.lastIndexOf('X') + 1))));
})`;

/** In a process of its own with five sixths of the default stack, so that there is room left for a caller. */
function answersTo(texts) {
  const output = execFileSync(process.execPath, ['--stack-size=820', '-e', ASK], { input: JSON.stringify(texts) });
  return JSON.parse(output.toString()).map(({ text, message }) => text ?? message);
}

const NESTING = /past the nesting limit/;

describe('deep programs', () => {
  it('items that need each other, 800 in a row, get their value or the name of a limit', () => {
    const expected = {
      'array lengths': /^801$/,
      'array lengths deep in expressions': /^41$/,
      aliases: NESTING,
      imports: NESTING,
      globs: NESTING,
      fields: /layout of `S800` is not known/,
      values: NESTING,
      supertraits: NESTING,
      'macros that call others': /past the macro depth limit/,
      'deep expansions': NESTING,
      locals: /^800$/,
      'associated constants': /^80$/,
      'types of locals': /past the type depth limit/,
      'adapters of locals': /^2$/,
      'traced locals': /only known at run time/,
      'a circle of lengths': /defined by itself/,
    };
    const names = Object.keys(CHAINS);
    const answers = answersTo(names.map((name) => CHAINS[name](800)));
    names.forEach((name, index) => assert.match(answers[index], expected[name] ?? /^1$/, name));
  });

  for (const depth of [140, 290, 590, 3000]) {
    it(`code that nests ${depth} deep gets a value, or the name of a limit`, () => {
      const names = Object.keys(NESTS);
      const answers = answersTo(names.map((name) => NESTS[name](depth)));
      const limit =
        depth > 140 ? '|past the (nesting|type depth) limit|bounds have no end|may come from a glob import' : '';
      names.forEach((name, index) => assert.match(answers[index], new RegExp(`^\\[*(\\d+|None)\\]*$${limit}`), name));
    });
  }

  it('no feature throws on them', async () => {
    await loadCore();
    const texts = [
      ...Object.values(CHAINS).map((chain) => chain(200)),
      ...Object.values(NESTS).map((nest) => nest(280)),
    ];
    for (const text of texts) {
      const analysis = analyse(text);
      for (const start of [text.lastIndexOf('X'), text.lastIndexOf('1')])
        assert.doesNotThrow(() => featuresAt(analysis, { start, end: start }), text.slice(0, 80));
    }
  });
});

async function marked(source) {
  const { text, selections } = unmark(source);
  return brief((await loadCore()).evaluateAt(text, selections[0].start, selections[0].end));
}

const scaled = (supertraits, body) =>
  `use std::ops::*; trait Base { type Unit; } trait V: ${supertraits} { type Scalar: Copy; fn f(self, by: Self::Scalar) -> Self { ${body} } }`;

table("a supertrait that names the trait's own associated type", marked, [
  [scaled('Copy + Mul<Self::Scalar, Output = Self>', 'let n: u32 = «1 << 2»; self * by'), 'u32 4'],
  [
    scaled(
      'Sized + Base + Mul<Self::Unit> + Mul<Self::Scalar, Output = Self>',
      'let n = «1»; let m: u8 = n; self * by',
    ),
    'u8 1',
  ],
  [
    scaled(
      `Sized${'Add Sub Mul Div Rem Shl Shr BitAnd BitOr BitXor'.replace(/\w+/g, ' + $&<<Self as V>::Scalar, Output = Self>')}`,
      'let n: u32 = «1 << 2»; (self * by + by) / by',
    ),
    'u32 4',
  ],
  [
    `${scaled('Sized + Mul<Self::Scalar, Output = Self>', 'self * by')} fn g<T: V>(a: T, b: T::Scalar) -> u8 { a * b; «2 + 1» }`,
    'u8 3',
  ],
]);

table('a `where` clause about an alias of an associated type', marked, [
  [
    `trait Pair { type A; type B; } type First<T> = <T as Pair>::A; type Second<T> = <T as Pair>::B;
    fn f<I: Iterator>(mut items: I) -> u8 where I::Item: Pair, First<I::Item>: Copy, Second<I::Item>: Copy { items.next(); «1 + 2» }`,
    'u8 3',
  ],
]);

table(
  'a range of what has no steps is no iterator',
  (code) => marked(`use std::time::Duration; ${inMain(`«${code}»;`)}`),
  [
    ['(Duration::ZERO..Duration::from_secs(1)).size_hint()', 'invalid'],
    ['(Duration::ZERO..).size_hint()', 'invalid'],
    ['(0.0..10.0).step_by(2).count()', 'invalid'],
    ['(0.0f32..=1.0).count()', 'invalid'],
    ['(&mut (0.5..2.0)).size_hint()', 'invalid'],
    ['(false..true).count()', 'invalid'],
    ['(0..2).zip(0.0..2.0).count()', 'invalid'],
    ['(0..2).map(|_| 0.0..2.0).flatten().count()', 'invalid'],
    ['(std::net::Ipv4Addr::LOCALHOST..std::net::Ipv4Addr::BROADCAST).size_hint()', 'unknown'],
    ['(0.0..1.0).contains(&0.5)', 'bool true'],
    ["('a'..'d').count()", 'usize 3'],
  ],
);
