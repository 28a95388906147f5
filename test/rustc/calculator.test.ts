import assert from 'node:assert/strict';
import { CONST_CALLS } from '../../src/core/features/edits/complaints';
import { hoverAt } from '../../src/core/features/hover/hover';
import { calculation, inserted, siteAt } from '../harness/calculator';
import { ITEMS, LOOSE, PLACES } from '../harness/calculator-cases';
import { analyse, loadCore, unmark } from '../harness/core';
import { errorsIn } from '../harness/lints';
import { askAlone } from '../harness/programs/rustc';

before(loadCore);

const TYPED = [
  ...['0xFF << 24', '(1 << WIDTH) - 1', 'CLOCK / 9600', 'SMALL + 100', '48e6/9600', '2**12', '3', '-1', '0'],
  ...['1/3', 'sqrt(16)', '2*PI', 'log2(4096)', '~0xF', '1ULL << 40', 'DEADBEEF', '4 KiB', '1 < 2', '[1, 2]'],
];

describe('the calculator against rustc', () => {
  it('shows what the Rust that it read gives', async () => {
    const places = ['', ...['u32', 'u16', 'i64', 'f32'].map((type) => `${ITEMS}const A: ${type} = $0;`)];
    const found = places.flatMap((place) => {
      const site = siteAt(place);
      const all = [...LOOSE.map(([typed]) => typed), ...TYPED].map((typed) => calculation(site, typed));
      return all.filter(({ outcome }) => outcome.kind === 'value');
    });
    const lines = found.map(({ rust, outcome }) => `let v: ${outcome.type} = ${rust}; println!("{v:?}");`);
    const { stdout, rejection } = await askAlone({
      source: `${ITEMS}fn main() { ${lines.join('\n')} }`,
      edition: 2024,
    });
    assert.deepEqual(
      stdout?.trimEnd().split('\n'),
      found.map(({ outcome }) => outcome.text),
      rejection?.message,
    );
    assert.equal(found.length, 302);
  });

  it('inserts only what builds, at each kind of place', async () => {
    const programs = PLACES.flatMap(([place]) => {
      const site = siteAt(ITEMS + place);
      const all = TYPED.flatMap((typed) => [10, 16, 'expression'].map((form) => inserted(site, typed, form)));
      const written = [...new Set(all)].filter((text) => !text.startsWith('refused'));
      assert.ok(written.length > 0, place);
      return written;
    });
    const broken = (await errorsIn(programs)).flatMap((errors, index) =>
      errors[0] ? programs[index] + errors[0] : [],
    );
    assert.deepEqual(broken, []);
    assert.equal(programs.length, 1041);
  });

  it('takes only a `const fn` for one', async () => {
    const paths = { int: ['u32', 'i32'], float: ['f32'], Option: ['Option::<&u8>'] };
    const listed = Object.values(CONST_CALLS).flatMap((names) => names.split(' ').map((name) => name.split('::')));
    const calls = listed.filter(([owner]) => owner in paths);
    assert.ok(calls.length >= 52, `Only ${calls.length} are listed.`);
    const tries = calls.map(([owner, name]) =>
      paths[owner].flatMap((type) =>
        [1, 2].map(
          (count) =>
            `pub const fn f() { let _ = ${type}::${name}(${'any(),'.repeat(count)}); } const fn any<T>() -> T { loop {} }`,
        ),
      ),
    );
    const errors = await errorsIn(tries.flat());
    assert.deepEqual(
      calls.filter((_, index) => errors.splice(0, tries[index].length).every((each) => each[0])),
      [],
    );
  });
});

describe('a hover says that rustc rejects an overflow', () => {
  const PROGRAMS = [
    ...['200u8 $0+ 100', 'A $0+ 100', 'u8::MAX $0+ 1', '200u32 as u8 $0+ 100', "b'z' $0+ 200", '1u8 $0<< 9', '1 $0/ 0'],
    ...[
      'let a = 200u8; a $0+ 100',
      'let a = 200u8; a.count_ones(); a $0+ 100',
      '[1u8, 2]$0[2]',
      'let c = || 200u8 $0+ 100; 1',
    ],
    ...['S $0+ 100', '2u8.pow(7) $0+ 200', '2u8.$0pow(9)', 'let a = 200u8; println!("{a}"); a $0+ 100'],
    ...[
      'let a = 200u8; let c = || a $0+ 100; 1',
      'if A < 9 { A $0+ 100 } else { 0 }',
      'let z = "".len() as u8; 1 $0/ z',
    ],
    ...[
      'for _ in 0..A - 200 { 1 $0/ (A - 200); } 1',
      'return 1; A $0+ 100',
      'let _ = async { A $0+ 100 }; 1',
      'x $0<< 8',
      'x $0% 0',
    ],
  ].map((code) => `const A: u8 = 200; static S: u8 = 200; pub fn f(x: u8) -> u8 { ${code} }`);

  it('exactly where it does', async () => {
    const all = [...PROGRAMS, `#![allow(arithmetic_overflow)] ${PROGRAMS[0]}`].map(unmark);
    const errors = await errorsIn(all.map(({ text }) => text));
    const told = all.map(({ text, start }) => [
      text,
      /rustc rejects this/.test(hoverAt(analyse(text), start).hover.notes.join()),
    ]);
    assert.deepEqual(
      told,
      all.map(({ text }, index) => [text, errors[index].length > 0]),
    );
  });
});
