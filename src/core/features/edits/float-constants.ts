import { floatConstantRows, type Namespace, resolveName, type Scope, toolchainAt } from '../../eval';
import { F64, type FloatFormat } from '../../numbers/float';
import { debugFloat } from '../../numbers/float-text';
import { supports } from '../../project/toolchain';
import { query } from '../../query';
import { usesName } from './helper';
import { Unspellable } from './value-source';

// Clippy's `approx_constant`, an error by default, rejects a literal that is one of std's constants or begins like one.

const SINCE: Readonly<Record<string, number>> = { TAU: 47, LOG2_10: 43, LOG10_2: 43 };
/** It lets a literal pass that has up to 5 characters, or these many. */
const PASSED: Readonly<Record<string, number>> = {
  PI: 3,
  TAU: 3,
  E: 4,
  FRAC_1_PI: 4,
  GOLDEN_RATIO: 99,
  EULER_GAMMA: 99,
};

const constantsOf = query(
  ({ name }: FloatFormat): Map<string, number> =>
    new Map(
      floatConstantRows()
        .filter(({ owner }) => owner.path === `${name}::consts`)
        .map((row) => [row.name, (row.implementation as () => number)()]),
    ),
);

/** The shortest way to name one of std's constants. */
export function pathTo(scope: Scope, at: number, segments: readonly string[]): string {
  const means = (name: string, namespace: Namespace, path: readonly string[]): boolean => {
    const found = resolveName(scope, name, namespace, at);
    return found.kind === 'std' && !found.isBare && !found.isConditional && found.path === path.join('::');
  };
  const from = segments.findLastIndex((name, index) =>
    means(name, index === segments.length - 1 ? 'value' : 'type', segments.slice(0, index + 1)),
  );
  if (from >= 0) return segments.slice(from).join('::');
  const root = toolchainAt(scope).lacksStd ? 'core' : 'std';
  return [means(root, 'type', []) ? root : `::${root}`, ...segments].join('::');
}

/** The constant to write for a float whose literal clippy would take for one. */
export function constantFor(scope: Scope, at: number, value: number, format: FloatFormat): string | undefined {
  const text = debugFloat(Math.abs(value), format);
  for (const [name, exact] of constantsOf(F64)) {
    const isNear = Math.abs(Math.abs(value) - exact) < 0.01;
    if (!isNear || text.length <= (PASSED[name] ?? 5) || !supports(toolchainAt(scope), SINCE[name] ?? 0)) continue;
    if (Math.abs(value) === constantsOf(format).get(name))
      return (value < 0 ? '-' : '') + pathTo(scope, at, [format.name, 'consts', name]);
    const isRejected = String(exact).startsWith(text) || exact.toFixed(text.length - 2) === text;
    if (isRejected && !usesName(scope.file.text, 'approx_constant'))
      throw new Unspellable(
        `clippy would reject \`${text}\` as an approximation of \`${name}\`, unless \`approx_constant\` is allowed`,
      );
  }
  return undefined;
}
