import { Recent } from '../../collections';
import {
  type Build,
  buildKey,
  buildWhere,
  describeBuild,
  isFixedByTarget,
  overridden,
  platformFor,
} from '../../project/build';
import { assuming, type Assumptions, decide, keyOf, type Truth } from '../../project/cfg';
import { plainOption, WELL_KNOWN } from '../../project/options';
import { isTargetKey } from '../../project/targets';
import { query } from '../../query';
import type { Predicate } from '../../syntax/attributes';
import { LATEST_EDITION } from '../../syntax/edition';
import type { SourceFile } from '../../syntax/source-file';
import type { Analysis } from '../names/analysis';
import { Crate, type CrateParts, type Fork, type Queries } from '../names/crate';
import { constantType } from '../run/evaluate';
import { flagsOf } from '../run/flags';
import { definitionAt } from '../run/locate';

/** What a crate is made of in one build. */
export type Recipe = (build: Build) => Omit<CrateParts, 'queries' | 'platform' | 'assumptions' | 'fork' | 'variant'> & {
  readonly option: Assumptions['option'];
};

const QUERIES: Queries = { constantType, definitionAt, flagsOf };

const MOST_VARIANTS = 24;

interface Variation {
  readonly build: Build;
  readonly conditions: readonly Predicate[];
}

function keysOf(conditions: readonly Predicate[]): string {
  return conditions.map(keyOf).map(String).join();
}

/** Conditions that come to one build share a crate, and only what that build leaves open is assumed. */
function variationWhere(recipe: Recipe, base: Build, parts: readonly Predicate[]): Variation {
  const optionIn = (each: Build): Assumptions['option'] => recipe(each).option;
  const build = buildWhere(base, { kind: 'all', parts }, optionIn);
  return { build, conditions: parts.filter((condition) => decide(condition, optionIn(build)) !== true) };
}

/** A crate that can also give itself in other builds, and with a file changed. */
export function crateFrom(
  recipe: Recipe,
  base: Build,
  variation: Variation = { build: base, conditions: [] },
  fork?: Fork,
): Crate {
  const { build, conditions } = variation;
  const { option, first, source, ...parts } = recipe(build);
  const variants = new Recent<string, Crate>(MOST_VARIANTS);
  const nearestWhere = query((parts: readonly Predicate[]) => variationWhere(recipe, base, parts), {
    keys: (parts) => [keysOf(parts)],
  });
  return new Crate({
    ...parts,
    queries: QUERIES,
    platform: platformFor(build),
    // Each crate has a function of its own, which tells its assumptions from another's.
    assumptions: conditions.reduce(assuming, { settled: new Map(), option: (key) => option(key) }),
    first: fork && fork.path === first.path ? fork : first,
    source: source && ((path) => (fork?.path === path ? fork.file : source(path))),
    fork,
    variant(change) {
      if ('fork' in change) return crateFrom(recipe, base, variation, change.fork);
      const readable = change.conditions.filter((condition) => typeof keyOf(condition) === 'string');
      const nearest = nearestWhere(readable);
      return variants.get(`${buildKey(nearest.build)} ${keysOf(nearest.conditions)}`, () =>
        crateFrom(recipe, base, nearest, fork),
      );
    },
  });
}

/** How a text is read outside any Cargo crate. */
export interface Loose extends Partial<
  Pick<
    CrateParts,
    'edition' | 'isEditionUnknown' | 'isRoot' | 'isProse' | 'trouble' | 'fault' | 'source' | 'dependency' | 'toolchain'
  >
> {
  /** Without a target, every `#[cfg]` is undecided. */
  readonly build?: Build;
  readonly path?: string;
}

/** No manifest tells which features and flags there are, so only those that the user names are known. */
function looseOption(build: Build, key: string, hasFault: boolean): Truth {
  const { target, features } = build;
  const isUsual = key.startsWith('feature=') ? features : target && (isTargetKey(key) || WELL_KNOWN.test(key));
  // What cannot be read may change all that flags, profiles and other features can.
  const isKnown = hasFault ? isFixedByTarget(key) || key === 'test' : isUsual;
  return overridden(build, key, true) ?? (isKnown ? plainOption(target, features ?? [], key) : 'maybe');
}

export function analyseFile(
  file: SourceFile,
  { build = {}, path, edition = LATEST_EDITION, isRoot = true, ...parts }: Loose = {},
): Analysis {
  const recipe: Recipe = (each) => ({
    ...parts,
    edition,
    isRoot,
    first: { file, path },
    build: describeBuild(each, false),
    option: (key) => looseOption(each, key, parts.fault !== undefined),
  });
  return crateFrom(recipe, build).first;
}
