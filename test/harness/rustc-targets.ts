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
export async function readOptions(name) {
  const lines = (await rustc(['--print', 'cfg', '--target', name])).replaceAll('"', '').split(/\r?\n/);
  return lines.filter((line) => line !== 'debug_assertions');
}

/** In bytes, by size. A size is left out if its float and its integer differ. The defaults are `rustc_abi`'s. */
export function alignmentsOf(spec) {
  const bits = { i8: 8, i16: 16, i32: 32, i64: 32, f32: 32, f64: 64 };
  for (const [, type, align] of spec['data-layout'].matchAll(/-([if]\d+):(\d+)/g)) bits[type] = Number(align);
  bits.i128 ??= bits.i64;
  const agreed = [8, 16, 32, 64, 128].filter(
    (size) => (bits[`f${size}`] ?? bits[`i${size}`]) === bits[`i${size}`] || size === 128,
  );
  return Object.fromEntries(agreed.map((size) => [size / 8, bits[`i${size}`] / 8]));
}
