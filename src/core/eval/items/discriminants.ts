import { fits, intType } from '../../numbers/integer';
import { query, readBuild, untracked } from '../../query';
import type { Expr } from '../../syntax/ast';
import type { Decl } from '../names/scope';
import { nameOf, prune } from '../types/type';
import { variantNodes } from './data-types';
import { derives } from './impls';
import { discriminantType } from './repr';

function fitsType(value: bigint, decl: Decl): boolean {
  const type = intType(nameOf(discriminantType(decl)), decl.scope.analysis.platform);
  return type !== undefined && fits(value, type);
}

function valueOf(written: Expr, decl: Decl): bigint | undefined {
  // Most are plain numbers, and an enum may have thousands.
  if (written.kind === 'literal' && written.literal.form === 'int' && fitsType(written.literal.value, decl))
    return written.literal.value;
  const value = prune(decl.scope.analysis.queries.constantType(written, decl.inner, () => discriminantType(decl)));
  readBuild(value.kind === 'con' && (value.isConfigured ?? false));
  return value.kind === 'con' && value.name.startsWith('#') ? BigInt(value.name.slice(1)) : undefined;
}

/** The discriminant of each variant, in a build that has them all. */
export const discriminantsOf = query(
  (decl: Decl): readonly bigint[] | undefined => {
    const values: bigint[] = [];
    for (const { discriminant } of variantNodes(decl)) {
      const value = discriminant ? valueOf(discriminant, decl) : (values.at(-1) ?? -1n) + 1n;
      if (value === undefined) return undefined;
      values.push(value);
    }
    return values;
  },
  { cycle: () => undefined },
);

export function hasCfgVariant(decl: Decl): boolean {
  return variantNodes(decl).some(({ cfg }) => cfg);
}

/** Whether the order of the discriminants, which a derived ordering follows, is that of `discriminantsOf` in every build. */
export function isOrdered(decl: Decl): boolean {
  const values = discriminantsOf(decl);
  const rises = (value: bigint, index: number): boolean => (values?.[index - 1] ?? value - 1n) < value;
  return values !== undefined && (hasCfgVariant(decl) ? values.every(rises) : repeatedDiscriminant(decl) === undefined);
}

/** Only a derived order needs the discriminants. Equality does with the positions. */
export const ranksOf = query((decl: Decl) =>
  untracked(() => (derives(decl, 'PartialOrd') || derives(decl, 'Ord') ? discriminantsOf(decl) : undefined)),
);

const MOST_COMPUTED_DISCRIMINANTS = 64;

/** A discriminant that two variants have, which rustc rejects. One variant's value is not worth computing very many. */
export const repeatedDiscriminant = query(
  (decl: Decl): bigint | undefined => {
    const computed = variantNodes(decl).filter(({ discriminant }) => discriminant && discriminant.kind !== 'literal');
    if (computed.length > MOST_COMPUTED_DISCRIMINANTS || hasCfgVariant(decl)) return undefined;
    const met = new Set<bigint>();
    return discriminantsOf(decl)?.find((value) => met.size === met.add(value).size);
  },
  { cycle: () => undefined },
);
