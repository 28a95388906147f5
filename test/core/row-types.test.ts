import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import ts from 'typescript';

const PRELUDE = `import { FLOAT, INTEGER, row, rows, typeOwner } from './machine/row';
import { type Callable, option, type Slice, sliceOf, unit, type Value } from './machine/values';
const SLICE = { ...typeOwner('[T]', 'slice'), prepare: (_: unknown, receiver: Value) => sliceOf(receiver) };
declare const name: string, borrow: '&' | '&mut ';
`;

const RIGHT = [
  `rows(INTEGER, { 'pow(self, u32) -> Self': (_, a: bigint, b: bigint) => a ** b })`,
  `rows(SLICE, { *'f(&self, F) -> bool where F = fn(&T, &T) -> bool'(_, s: Slice, f) { return yield* f.call(s); } })`,
  'row(INTEGER, `checked_${name}(self, (u8, bool)) -> Option<Self>`, (_, a, [b, c]) => option(c ? a + b : undefined))',
];

const WRONG = [
  [`rows(INTEGER, { 'pow(self, u32) -> Self': (_, a: bigint, b: string) => a })`, /'bigint' is not .* 'string'/],
  [`rows(INTEGER, { 'abs(self) -> Self': (_, a: bigint, b: bigint) => a + b })`, /too few arguments/],
  [`rows(INTEGER, { 'MAX: Self': (_, a: bigint) => a })`, /too few arguments/],
  [`rows(INTEGER, { 'count_ones(self) -> u32': () => 1 })`, /'number' is not assignable/],
  [`rows(INTEGER, { 'f(self) -> (Self, bool)': (_, a: bigint) => [a, a] })`, /'bigint' is not .* 'boolean'/],
  [`rows(INTEGER, { 'checked_neg(self) -> Option<Self>': (_, a: bigint) => -a })`, /'bigint' is not .* 'Variant/],
  [`rows(INTEGER, { 'clear(&mut self)': (_, a: bigint) => unit })`, /'Ref' is not .* 'bigint'/],
  [`rows(FLOAT, { 'abs(self) -> Self': (_, a: number) => a })`, /'ExactNan' is not .* 'number'/],
  [`rows(SLICE, { 'reverse(&mut self)': (_, items: Value[]) => unit })`, /'Slice' is missing/],
  [`rows(SLICE, { 'contains(&self, &T) -> bool': (_, s: Slice, item: bigint) => true })`, /'Value' is not .* 'bigint'/],
  [
    `rows(SLICE, { *'f(&self, fn() -> T) -> bool'(_, s: Slice, f: Callable) { return yield* f.call(); } })`,
    /'Value' is not .* 'boolean'/,
  ],
  [
    'row(INTEGER, `wrapping_${name}(self, bool) -> Self`, (_, a: bigint, b: bigint) => a)',
    /'boolean' is not .* 'bigint'/,
  ],
  ['row(SLICE, `f(&self, ${borrow}u8)`, (_, s: Slice, b: bigint) => unit)', /'Ref' is not .* 'bigint'/],
  ['rows(INTEGER, { [`${name}(self) -> Self`]: () => 1n })', /'bigint' is not assignable/],
];

describe('the compiler checks a row against its signature', () => {
  const lines = [...RIGHT, ...WRONG.map(([line]) => line)];
  let errors;

  before(() => {
    const path = resolve('src/core/eval/sample.ts');
    const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(
      { ...config.compilerOptions, types: [], noUnusedParameters: false },
      '.',
    );
    const host = ts.createCompilerHost(options);
    host.readFile = (name) => (resolve(name) === path ? PRELUDE + lines.join(';\n') : ts.sys.readFile(name));
    const program = ts.createProgram([path], options, host);
    const file = program.getSourceFile(path);
    errors = ts.getPreEmitDiagnostics(program, file).map(({ start, messageText }) => ({
      line: lines[file.getLineAndCharacterOfPosition(start).line - PRELUDE.match(/\n/g).length],
      text: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));
  });

  it('accepts right rows', () =>
    assert.deepEqual(
      errors.filter(({ line }) => !WRONG.some(([wrong]) => wrong === line)),
      [],
    ));

  for (const [line, expected] of WRONG)
    it(`rejects ${line}`, () => assert.match(errors.find((error) => error.line === line)?.text ?? '', expected));
});
