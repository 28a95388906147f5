// What rustc makes of a crate's constants.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { run } from '../toolchain';
import { layOutBuild, lockOfCrate, readManifest, writeFiles } from './crate-project';
import { instrument, PROBE_LIBRARY, readSources } from './instrument';

function withCallers(span) {
  return span ? [span, ...withCallers(span.expansion?.span)] : [];
}

/** The innermost probe around the error, or else those in the macro call that it comes from. */
function blamed(error, rangesIn) {
  const spans = error.spans.filter((span) => span.is_primary).flatMap(withCallers);
  const around = spans.flatMap(
    (span) => rangesIn(span).findLast(({ start, end }) => start <= span.byte_start && span.byte_end <= end) ?? [],
  );
  if (around.length > 0) return around.slice(0, 1);
  return spans.flatMap((span) =>
    rangesIn(span).filter(({ start, end }) => start < span.byte_end && span.byte_start < end),
  );
}

export function buildProgram(program, target) {
  const env = { ...process.env, CARGO_TARGET_DIR: target, CARGO_ENCODED_RUSTFLAGS: '--cap-lints=allow' };
  return run('nice', ['cargo', 'build', '--offline', '--jobs=1', '--message-format=json'], { cwd: program, env });
}

/** rustc reports one phase's errors at a time, so the rejected probes are dropped until the rest builds. */
async function build({ program, copy }, sources, target) {
  for (const dropped = new Map(); ;) {
    const ranges = new Map();
    for (const source of sources) {
      const probed = instrument(source, dropped);
      writeFiles(copy, { [source.file]: probed.text });
      ranges.set(join(copy, source.file), probed.ranges);
    }
    const { ok, stdout, stderr } = await buildProgram(program, target);
    const messages = (stdout.match(/^\{.*/gm) ?? []).map((line) => JSON.parse(line));
    if (ok) return { executable: messages.findLast((each) => each.executable).executable, dropped };
    const errors = messages.map(({ message }) => message).filter((message) => message?.level === 'error');
    const before = dropped.size;
    for (const error of errors)
      for (const { id } of blamed(error, (span) => ranges.get(resolve(copy, span.file_name)) ?? []))
        dropped.set(id, error.message);
    if (dropped.size === before)
      throw new Error(`The build failed outside any probe:\n${errors[0]?.rendered ?? stderr}`);
  }
}

async function probe(folders, sources, target) {
  const { executable, dropped } = await build(folders, sources, target);
  const { ok, stdout, stderr } = await run(executable, [], { timeout: 120_000 });
  if (!ok) throw new Error(`The probes died:\n${stderr}`);
  const printed = new Map();
  for (const line of new Set(stdout.match(/^probe\t.*/gm))) {
    const [, id, type, hex] = line.split('\t');
    if (printed.has(Number(id))) dropped.set(Number(id), 'compiled more than once, with different values');
    printed.set(Number(id), { type, text: hex === '-' ? undefined : Buffer.from(hex, 'hex').toString() });
  }
  const answers = { constants: [], dropped: [], lock: lockOfCrate(folders.program) };
  for (const { file, text, constants } of sources) {
    for (const { id, name, isFlag, start, end } of constants) {
      if (!dropped.has(id) && !printed.has(id)) continue;
      const place = { file, line: text.slice(0, start).split('\n').length, name };
      if (dropped.has(id)) answers.dropped.push({ ...place, reason: dropped.get(id) });
      else answers.constants.push({ ...place, isFlag, start, end, ...printed.get(id) });
    }
  }
  return answers;
}

/** Asks once for each compiler, manifest and list of further inputs. */
export async function cachedAnswers({ scratch, cache }, manifest, further, ask) {
  const inputs = [(await run('rustc', ['-vV'], { cwd: scratch })).stdout, manifest, ...further];
  const key = createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 16);
  const name = `${manifest.package.name}-${manifest.package.version}-${key}.json`;
  if (!existsSync(join(cache, name))) writeFiles(cache, { [name]: JSON.stringify(await ask()) });
  return JSON.parse(readFileSync(join(cache, name), 'utf8'));
}

/** The constants that the build has, the probes that were dropped, and the lock file. Without `Debug` there is no `text`. */
export function askRustcAboutCrate(folder, { scratch, cache, target }) {
  const manifest = readManifest(folder);
  const sources = readSources(folder, manifest);
  const inputs = [PROBE_LIBRARY, sources.map((source) => [source.file, instrument(source).text])];
  return cachedAnswers({ scratch, cache }, manifest, inputs, () =>
    probe(layOutBuild(scratch, folder, manifest), sources, target),
  );
}
