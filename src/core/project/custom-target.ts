import { fileName, type Files, isUnavailable, type Unavailable } from './files';
import { type CompileTarget, targetWith } from './targets';
import { at, parseJson, stringAt, stringsAt } from './toml';

const WIDTHS = [8, 16, 32, 64, 128];

/** In bytes, by size. A size is left out if its float and its integer differ. The defaults are `rustc_abi`'s. */
export function alignmentsIn(dataLayout: string): Record<number, number> {
  const bits: Record<string, number | undefined> = { i8: 8, i16: 16, i32: 32, i64: 32, f32: 32, f64: 64 };
  for (const [, type = '', align] of dataLayout.matchAll(/-([if]\d+):(\d+)/g)) bits[type] = Number(align);
  bits.i128 ??= bits.i64;
  const agreed = WIDTHS.filter((size) => (bits[`f${size}`] ?? bits[`i${size}`]) === bits[`i${size}`] || size === 128);
  return Object.fromEntries(agreed.map((size) => [size / 8, Number(bits[`i${size}`]) / 8]));
}

/** The options that rustc derives from a specification, with its defaults. */
function optionsOf(spec: unknown, pointerWidth: number): string[] {
  const named = { arch: '', os: 'none', env: '', abi: '', vendor: 'unknown' };
  const families = [stringAt(spec, 'target-family') ?? stringsAt(spec, 'target-family')].flat();
  const [least, most] = [at(spec, 'min-atomic-width') ?? 8, at(spec, 'max-atomic-width') ?? pointerWidth];
  const atomics = WIDTHS.filter((bits) => at(spec, 'atomic-cas') !== false && bits >= +least && bits <= +most);
  return [
    ...Object.entries(named).map(([key, absent]) => `target_${key}=${stringAt(spec, key) ?? absent}`),
    ...families.map((family) => `target_family=${family}`),
    ...families.filter((family) => family === 'unix' || family === 'windows'),
    ...[...atomics, ...(atomics.includes(pointerWidth) ? ['ptr'] : [])].map((bits) => `target_has_atomic=${bits}`),
    `target_pointer_width=${pointerWidth}`,
    `target_endian=${stringAt(spec, 'target-endian') ?? 'little'}`,
    `panic=${stringAt(spec, 'panic-strategy') ?? 'unwind'}`,
  ];
}

/** A target that a JSON file specifies. Nothing if there is no such file. */
export function readTarget(files: Files, path: string): CompileTarget | Unavailable | undefined {
  const text = files.text(path);
  if (text === undefined || isUnavailable(text)) return text;
  const spec = parseJson(text);
  const [pointerWidth, dataLayout] = [Number(at(spec, 'target-pointer-width')), stringAt(spec, 'data-layout')];
  if (![16, 32, 64].includes(pointerWidth) || dataLayout === undefined || !stringAt(spec, 'arch'))
    return { reason: `${path} is not a target's specification` };
  const name = fileName(path).replace(/\.json$/, '');
  const target = targetWith(name, new Set(optionsOf(spec, pointerWidth)), alignmentsIn(dataLayout));
  // Only LLVM knows what its `cpu` and `features` come to.
  return { ...target, path, option: (key) => (key.startsWith('target_feature=') ? undefined : target.option(key)) };
}
