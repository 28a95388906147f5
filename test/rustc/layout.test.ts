import assert from 'node:assert/strict';
import { layoutOf } from '../../src/core/eval/items/layout';
import { lowerResolved } from '../../src/core/eval/items/lower-type';
import { analyse, loadCore } from '../harness/core';
import { askAlone } from '../harness/programs/rustc';

const TYPES = [
  '#[repr(C)] struct S { a: u8, b: u64, c: u16 }',
  '#[repr(C, packed(2))] struct S { a: u8, b: u64, c: u16 }',
  "#[repr(C)] #[repr(align(0x20))] struct S { a: [u16; 3], b: u128, c: &'static str }",
  '#[repr(C)] union S { a: u8, b: [u32; 3], c: u64 }',
  '#[repr(C)] struct S { a: bool, b: (), c: Option<f32> }',
  '#[repr(C)] struct S { a: std::alloc::Layout, b: std::cell::Cell<std::ptr::NonNull<S>>, c: Option<Box<[u8]>> }',
];

describe('layout', () => {
  for (const source of TYPES) {
    it(`size, alignment and offsets of ${source}`, async () => {
      await loadCore();
      const analysis = analyse(source);
      const type = lowerResolved({ kind: 'item', decl: analysis.root.named('S')[0] }, undefined, analysis.root);
      const { size, align, offsets } = layoutOf(type, analysis.platform);
      const asked = [
        'size_of::<S>()',
        'align_of::<S>()',
        ...['a', 'b', 'c'].map((field) => `std::mem::offset_of!(S, ${field})`),
      ];
      const { marks } = await askAlone({ source: `${source} fn main() { «[${asked.join(', ')}]»; }` });
      assert.deepEqual([size, align, ...offsets], JSON.parse(marks[0].text));
    });
  }
});
