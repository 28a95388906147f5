import { alignmentsIn } from '../../src/core/project/custom-target';
import { run } from './toolchain';

async function rustc(args, env = {}) {
  const { ok, stdout, stderr } = await run('rustc', args, { env: { ...process.env, RUSTC_BOOTSTRAP: '', ...env } });
  if (!ok) throw new Error(`rustc ${args.join(' ')} failed:\n${stderr}`);
  return stdout.trim();
}

export const rustcRelease = async () => /\d+\.\d+/.exec(await rustc(['--version']))[0];

/** Every target's specification, by name. */
export const readSpecs = async () =>
  JSON.parse(await rustc(['-Zunstable-options', '--print', 'all-target-specs-json'], { RUSTC_BOOTSTRAP: '1' }));

/** As stable sets them, without quotes. */
export async function readOptions(name, ...flags) {
  const lines = (await rustc(['--print', 'cfg', '--target', name, ...flags])).replaceAll('"', '').split(/\r?\n/);
  return lines.filter((line) => line !== 'debug_assertions');
}

export const alignmentsOf = (spec) => alignmentsIn(spec['data-layout']);

/** The target features that are on under some flags. */
export async function readFeatures(name, ...flags) {
  return (await readOptions(name, ...flags)).flatMap((key) => /^target_feature=(.*)/.exec(key)?.[1] ?? []);
}

/** The names that rustc knows for a target, without those that only LLVM does, and two that it takes only as a pair. */
export async function featureNames(name) {
  const [own] = (await rustc(['--print', 'target-features', '--target', name])).split(/^Code-generation/m);
  return own.match(/(?<=^ +)\S+/gm).filter((feature) => !/^pac[ag]$/.test(feature));
}
