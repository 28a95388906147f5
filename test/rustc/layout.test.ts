import { targetNamed } from '../../src/core/project/targets';
import { generateTypes } from '../harness/generators/layouts';
import { comparePrograms, markVerdict } from '../harness/programs/judge';
import { Random } from '../harness/random';
import { readSpecs } from '../harness/rustc-targets';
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

  it('sizes and alignments of generated structs and enums, and of options of them', async () => {
    const types = generateTypes(new Random(1), 300);
    const asked = types.flatMap((_, index) => [`T${index}`, `Option<T${index}>`, `Option<Option<T${index}>>`]);
    const marks = asked.map((type) => `«(size_of::<${type}>(), align_of::<${type}>())»;`);
    const source = `${types.join('\n')}\nfn main() { ${marks.join('\n')} }`;
    const [{ ours, theirs }] = await comparePrograms(await loadCore(), [{ source, edition: 2024 }]);
    assert.equal(theirs.rejection, undefined);
    const judged = (wanted) => asked.filter((_, mark) => markVerdict(ours[mark], theirs.marks[mark]) === wanted);
    assert.deepEqual(judged('wrong'), []);
    assert.ok(judged('agrees').length > 0.7 * asked.length, `Only ${judged('agrees').length} are known.`);
  });

  it('the size of a C enum on each kind of target', async () => {
    const core = await loadCore();
    const kinds = new Map(
      Object.entries(await readSpecs()).map(([name, spec]) => [`${spec.arch} ${spec.os}`, { name, spec }]),
    );
    for (const { name, spec } of [...kinds.values()].filter((each) => targetNamed(each.name))) {
      const bits = spec['c-enum-min-bits'] ?? spec['target-c-int-width'] ?? 32;
      const outcome = core.evaluate('{ #[repr(C)] enum E { A, B } size_of::<E>() }', { target: name });
      assert.equal(outcome.text, String(bits / 8), name);
    }
  });
});
