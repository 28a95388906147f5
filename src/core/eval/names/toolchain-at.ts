import { decide, type Truth, UNDECIDED } from '../../project/cfg';
import type { Library } from '../../project/libraries';
import { minorOf, oldestOf, type Toolchain } from '../../project/toolchain';
import type { Predicate } from '../../syntax/attributes';
import { Crate } from './crate';
import type { Scope } from './scope';

/** What may be written in a scope, so that every build which compiles it still does. */
export function toolchainAt(scope: Scope): Toolchain {
  const { crate, assumptions } = scope;
  const stated = crate.parts.toolchain?.() ?? {};
  const { root, file } = crate.first;
  // Only the conditions around the code count here, and not the build that is being shown.
  const implied = (predicate: Predicate | undefined): Truth =>
    !predicate || decide(predicate, UNDECIDED, assumptions.settled);
  const noStd = file.attributes().filter(({ path, when }) => path === 'no_std' && implied(when));
  const hasAlloc = root.ofKind('crate').some(({ entry, cfg }) => entry.name === 'alloc' && implied(cfg) === true);
  const attributes = [...file.attributes(), ...scope.owners().flatMap((owner) => owner.attributes)];
  const promised = attributes.map(({ path, value }) =>
    path === 'clippy::msrv' && value?.form === 'string' ? minorOf(value.value) : undefined,
  );
  return {
    minor: oldestOf([stated.minor, ...promised]),
    edition: crate.parts.edition,
    lacksStd: noStd.length > 0 || stated.lacksStd,
    hasAlloc: noStd.length > 0 && hasAlloc,
    rustfmt: stated.rustfmt,
  };
}

/** The dependencies that every build which compiles a scope has. */
export function certainLibraries({ crate, assumptions }: Scope): Library[] {
  const all = crate.parts.libraries?.() ?? [];
  return all.filter(({ condition }) => decide(condition, UNDECIDED, assumptions.settled) === true);
}

/** One of those, by its package's name, and the version in use. */
export function libraryAt(scope: Scope, name: string): (Library & { readonly version?: string }) | undefined {
  const library = certainLibraries(scope).find(({ packageName }) => packageName === name);
  const found = library && scope.crate.parts.dependency?.(library.externName);
  // One that is neither on disk nor locked has only its requirement.
  const { version = '' } = (found instanceof Crate ? found.parts.package : found) ?? {};
  return library && { ...library, version: /^\d+\.\d+\.\d/.test(version) ? version : library.least() };
}
