import coerce from 'semver/functions/coerce';
import type { Predicate } from '../syntax/attributes';
import { crateName, type CrateTarget } from './crates';
import type { Manifest, Package } from './manifest';
import { platformCondition } from './options';

/** A dependency that a crate's code can name. */
export interface Library {
  readonly packageName: string;
  readonly externName: string;
  /** The oldest version that the manifest accepts. */
  readonly least: () => string | undefined;
  readonly features: readonly string[];
  /** In which builds it is there. */
  readonly condition: Predicate;
}

function featuresEnabling({ features }: Manifest, key: string): string[] {
  const enabling = new Set([`dep:${key}`]);
  for (const value of enabling)
    for (const [name, values] of features)
      if (values.some((each) => each === value || each.startsWith(`${key}/`))) enabling.add(name);
  return [...enabling].slice(1);
}

export function librariesOf(owner: Package, crate: CrateTarget): Library[] {
  const manifest = owner as Manifest;
  const declared = manifest.declarations.filter(({ kind }) => (kind === 'build') === (crate.kind === 'build'));
  return declared.map(({ name, key, kind, requirement, features, platform, isOptional }) => {
    const option = (text: string): Predicate => ({ kind: 'option', key: text });
    const parts: Predicate[] = [];
    if (kind === 'dev' && (crate.kind === 'lib' || crate.kind === 'bin')) parts.push(option('test'));
    if (platform !== undefined) parts.push(platformCondition(platform) ?? { kind: 'unread' });
    if (isOptional)
      parts.push({ kind: 'any', parts: featuresEnabling(manifest, key).map((each) => option(`feature=${each}`)) });
    return {
      packageName: name,
      externName: crateName(key),
      least: () => coerce(requirement)?.version,
      features,
      condition: { kind: 'all', parts },
    };
  });
}
