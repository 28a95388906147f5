import compare from 'semver/functions/compare';
import satisfies from 'semver/functions/satisfies';

/** Cargo's requirements are npm's, but for commas and a caret that goes without saying. */
export function fitsRequirement(version: string, requirement: string | undefined): boolean {
  if (requirement === undefined) return true;
  const parts = requirement.split(',').map((part) => part.trim());
  return satisfies(version, parts.map((part) => (/^\d+(\.\d+)*([-+]|$)/.test(part) ? `^${part}` : part)).join(' '));
}

export function lowestFirst<Item extends { readonly version: string }>(items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => compare(a.version, b.version));
}
