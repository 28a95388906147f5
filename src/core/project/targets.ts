import type { PointerWidth } from '../numbers/integer';
import { query } from '../query';
import type { Platform } from './platform';
import table from './targets.json';

export interface CompileTarget {
  readonly name: string;
  /** The JSON file of a custom target. */
  readonly path?: string;
  readonly platform: Platform;
  /** `key` is `unix` or `target_os=linux`. Nothing if a target does not decide options of that name. */
  option(key: string): boolean | undefined;
}

/** A row is indexes in base 36: one into `alignments`, then any number into `options`. */
const ROWS: Readonly<Record<string, string>> = table.targets;

const TARGET_KEY =
  /^(unix|windows|panic|target_(abi|arch|endian|env|family|feature|has_atomic|os|pointer_width|vendor))(=|$)/;

const UNSIGNED_CHAR = 'aarch64 arm csky hexagon msp430 powerpc powerpc64 riscv32 riscv64 s390x xtensa';

export function isTargetKey(key: string): boolean {
  return TARGET_KEY.test(key);
}

/** The rules of `core::ffi`. */
function cTypesOf(options: ReadonlySet<string>): Record<string, string> {
  const isArch = (names: string): boolean => names.split(' ').some((name) => options.has(`target_arch=${name}`));
  const isSigned = ['windows', 'target_vendor=apple', 'target_os=vita'].some((key) => options.has(key));
  const isLong =
    (options.has('target_pointer_width=64') && !options.has('windows')) ||
    (isArch('wasm32') && options.has('target_os=linux'));
  const [int, long] = [isArch('avr msp430') ? 16 : 32, isLong ? 64 : 32];
  return {
    c_char: isArch(UNSIGNED_CHAR) && !isSigned ? 'u8' : 'i8',
    c_int: `i${int}`,
    c_uint: `u${int}`,
    c_long: `i${long}`,
    c_ulong: `u${long}`,
    c_double: isArch('avr') ? 'f32' : 'f64',
  };
}

export function targetWith(
  name: string,
  options: ReadonlySet<string>,
  alignments: Platform['alignments'],
): CompileTarget {
  const widths: readonly PointerWidth[] = [16, 32];
  const platform: Platform = {
    pointerWidth: widths.find((width) => options.has(`target_pointer_width=${width}`)) ?? 64,
    byteOrder: options.has('target_endian=big') ? 'big' : 'little',
    alignments,
    cTypes: cTypesOf(options),
  };
  return { name, platform, option: (key) => (isTargetKey(key) ? options.has(key) : undefined) };
}

const decoded = query((name: string): CompileTarget => {
  const [aligned = 0, ...indexes] = (ROWS[name] ?? '').split(' ').map((index) => parseInt(index, 36));
  const options = new Set(indexes.flatMap((index) => table.options[index] ?? []));
  return targetWith(name, options, table.alignments[aligned] ?? {});
});

/** The same object each time. */
export function targetNamed(name: string): CompileTarget | undefined {
  return Object.hasOwn(ROWS, name) ? decoded(name) : undefined;
}

/** The best known come first. */
export function targetNames(): readonly string[] {
  return Object.keys(ROWS);
}

const ARCHITECTURES: Readonly<Record<string, readonly string[]>> = {
  x64: ['x86_64'],
  arm64: ['aarch64'],
  ia32: ['i686'],
  arm: ['armv7'],
  loong64: ['loongarch64'],
  ppc64: ['powerpc64le', 'powerpc64'],
  riscv64: ['riscv64gc'],
};

const SYSTEMS: Readonly<Record<string, readonly string[]>> = {
  linux: ['unknown-linux-gnueabihf', 'unknown-linux-gnu'],
  win32: ['pc-windows-msvc'],
  darwin: ['apple-darwin'],
  android: ['linux-android', 'linux-androideabi'],
  sunos: ['unknown-illumos'],
  aix: ['ibm-aix'],
};

/** From Node's `process.platform` and `process.arch`. */
export function hostTarget(platform = 'linux', arch = 'x64'): string {
  const systems = SYSTEMS[platform] ?? [`unknown-${platform}`];
  const names = (ARCHITECTURES[arch] ?? [arch]).flatMap((cpu) => systems.map((system) => `${cpu}-${system}`));
  return names.find((name) => Object.hasOwn(ROWS, name)) ?? 'x86_64-unknown-linux-gnu';
}
