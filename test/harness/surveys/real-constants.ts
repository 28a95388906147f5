import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { literalIn } from '../../../src/core/features/target/written-number';
import { SourceFile } from '../../../src/core/syntax/source-file';
import { EXECUTABLE, inScratchFolder, run } from '../toolchain';

const SCALAR = /^([iu](\d+|size)|f32|f64|bool|char)$/;

/** The top-level items that a constant could need. Those under `#[cfg]` need more than their file. */
function candidates(file) {
  return file.entries.flatMap((entry) => {
    const source = file.text.slice(entry.head, entry.end);
    const isWanted =
      /^(const|static|type|enum|struct|union|macro_rules|use|impl|mod)$/.test(entry.kind) ||
      (entry.kind === 'fn' && /^[^(]*\bconst\b|^pub\([^)]*\) const\b/.test(source));
    if (
      !isWanted ||
      entry.hasCfg ||
      (entry.kind === 'mod' && entry.brace < 0) ||
      (entry.kind === 'impl' && !/\bconst [A-Z]/.test(source))
    )
      return [];
    const kept = file.attributes(entry).match(/#\[(repr\([^\]]*|allow\([^\]]*overflowing_literals[^\]]*)\]/g) ?? [];
    return [{ entry, source: `${kept.join('')} ${source.replace(/^pub\s*\([^)]*\)/, 'pub')}` }];
  });
}

/** Drops whatever rustc rejects until the rest compiles on its own, and returns what that prints. */
async function printedByRustc(folder, pieces) {
  for (let live = pieces, round = 0; live.length > 0 && round < 40; round++) {
    const lines = [
      ['#![allow(warnings)]'],
      ...live.filter((piece) => !piece.isProbe).map((piece) => [piece.source, piece]),
      ['fn main() {'],
      ...live.filter((piece) => piece.isProbe).map((piece) => [piece.source, piece]),
      ['}'],
    ];
    const owners = [undefined, ...lines.flatMap(([source, piece]) => source.split('\n').map(() => piece))];
    writeFileSync(join(folder, 'main.rs'), lines.map(([source]) => source).join('\n'));
    const { ok, stderr } = await run('rustc', ['--edition=2021', '--error-format=json', '-o', EXECUTABLE, 'main.rs'], {
      cwd: folder,
    });
    if (ok) return (await run(join(folder, EXECUTABLE), [])).stdout;
    const outermost = (span) => (span.expansion ? outermost(span.expansion.span) : span);
    const errors = stderr
      .split('\n')
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line))
      .filter((each) => each.level === 'error');
    const rejected = new Set(
      errors.flatMap(({ spans }) =>
        spans.filter((span) => span.is_primary).map((span) => owners[outermost(span).line_start]),
      ),
    );
    if (!live.some((piece) => rejected.has(piece))) break;
    live = live.filter((piece) => !rejected.has(piece));
  }
  return '';
}

function verdictOn(ours, type, text) {
  if (ours.kind === 'unknown') return 'unknown';
  if (ours.type === type && ours.text === text) return 'right';
  return ours.caveats?.includes('assumed-type') ? 'assumed' : 'wrong';
}

/** rustc decides which computed constants need only their own file, and what they are. Ours are asked in the whole file. */
export async function surveyConstants(files, core) {
  const tally = { files: 0, constants: 0, right: 0, assumed: 0, unknown: 0, wrong: 0 };
  for (const { path, text } of files) {
    const file = new SourceFile(text);
    const pieces = candidates(file);
    const items = pieces
      .filter(({ entry }) => /^(const|static)$/.test(entry.kind) && entry.name !== '_' && entry.end - entry.head < 5000)
      .map(({ entry }) => file.item(entry));
    const computed = items.filter(
      (item) => item.value && !item.mutable && item.type.kind === 'path' && !literalIn(item.value),
    );
    if (computed.length === 0) continue;
    const probes = computed.map(({ name }, index) => ({
      isProbe: true,
      source: `println!("${index}\\t{}\\t{:?}", std::any::type_name_of_val(&${name.text}), ${name.text});`,
    }));
    const printed = await inScratchFolder((folder) => printedByRustc(folder, [...pieces, ...probes]));
    const answers = printed
      .split('\n')
      .map((line) => line.split('\t'))
      .filter(([, type]) => SCALAR.test(type));
    tally.files += Number(answers.length > 0);
    for (const [index, type, value] of answers) {
      const { name, value: expr } = computed[index];
      const ours = core.evaluateAt(text, expr.start, expr.end);
      const verdict = verdictOn(ours, type, value);
      tally.constants++;
      tally[verdict]++;
      if (verdict !== 'right')
        console.log(`${verdict}: ${path} ${name.text} is ${type} ${value}; ours: ${JSON.stringify(ours)}`);
    }
  }
  return tally;
}
