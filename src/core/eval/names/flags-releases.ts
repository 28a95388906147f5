import coerce from 'semver/functions/coerce';
import lte from 'semver/functions/lte';
import { fitsRequirement } from '../../project/versions';
import { wordsIn } from '../../syntax/lexer';
import { type Absent, Crate } from './crate';
import type { Decl } from './scope';

/** The releases of bitflags that changed what a value is, or how it prints. Each stands for those up to the next. */
const RELEASES = ['0.0.0', '1.0.3', '1.3.0', '2.0.0', '2.0.1', '2.3.0', '2.3.3', '2.4.0'] as const;

export type Release = (typeof RELEASES)[number];

export function isBefore(release: Release, other: Release): boolean {
  return RELEASES.indexOf(release) < RELEASES.indexOf(other);
}

export interface Releases {
  readonly possible: readonly Release[];
  /** Why there may be several. */
  readonly cause: string;
}

function releaseOf(version: string): Release[] {
  return RELEASES.filter((release) => lte(release, version)).slice(-1);
}

function releasesOfAbsent({ version, isLocked }: Absent): Release[] {
  if (isLocked && version) return releaseOf(version);
  const allowed = RELEASES.filter((release) => fitsRequirement(release, version));
  return [...new Set([...releaseOf(coerce(version)?.version ?? '0.0.0'), ...allowed])];
}

/** The releases that a call of `bitflags!` may be built with. Outside a project, that is the last of either version. */
export function releasesFor(call: Decl, home: Crate | Absent | undefined): Releases {
  const version = home instanceof Crate ? home.parts.package?.version : undefined;
  if (version) return { possible: releaseOf(version), cause: '' };
  const absent = home instanceof Crate ? undefined : home;
  const all: Release[] = absent ? releasesOfAbsent(absent) : ['1.3.0', '2.4.0'];
  // The first version derives these itself, so only the second can be asked to.
  const words = wordsIn(call.scope.file.text, call.entry);
  const second = all.filter((release) => !isBefore(release, '2.0.0'));
  const isSecond = second.length > 0 && ['Debug', 'Clone', 'PartialEq', 'impl'].some((word) => words.has(word));
  return { possible: isSecond ? second : all, cause: absent?.reason ?? 'no manifest names one' };
}
