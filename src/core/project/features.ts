import type { Truth } from './cfg';
import type { Declaration } from './declarations';
import { isUnavailable } from './files';
import type { Manifest } from './manifest';
import { readAll } from '../request';
import type { Resolver } from './resolver';

/** What is built, and how Cargo unifies its features. */
export interface Plan {
  readonly resolver: Resolver;
  readonly root: Manifest;
  readonly requested: readonly string[];
  /** Resolver 1 counts every dependency, whatever its kind or platform, and builds each package one way. */
  readonly unifiesAll: boolean;
  holds(platform: string | undefined, isHost: boolean): Truth;
}

/** Which build to look at. */
export interface FeatureScope {
  /** That of build scripts and procedural macros. */
  readonly isHost: boolean;
  readonly hasDev: boolean;
  /** Dependencies that are off, or for another platform, are followed too. */
  readonly hasInactive?: boolean;
}

/** Features, and `dep:x` for each optional dependency, that are on. */
export type Enabled = (value: string) => Truth;

/** All that follows, within one package, from the values that are asked of it. */
function closure(manifest: Manifest, asked: Iterable<string>, counted: readonly Declaration[]): Set<string> {
  const values = new Set(asked);
  for (const value of values) {
    for (const next of manifest.features.get(value) ?? []) values.add(next);
    const [, key] = /^([^/?]+)\//.exec(value) ?? [];
    if (key && counted.some((each) => each.key === key && each.isOptional)) values.add(`dep:${key}`).add(key);
  }
  return values;
}

function askedOf({ key, features }: Declaration, values: ReadonlySet<string>): string[] {
  const prefixes = [`${key}/`, `${key}?/`];
  const forwarded = [...values].filter((value) => prefixes.some((prefix) => value.startsWith(prefix)));
  return [...features, ...forwarded.map((value) => value.slice(value.indexOf('/') + 1))];
}

interface Unit {
  readonly manifest: Manifest;
  readonly isHost: boolean;
  readonly asked: Set<string>;
  values?: ReadonlySet<string>;
}

interface Walked {
  /** Absent if the goal is not built. */
  readonly values?: ReadonlySet<string>;
  /** A dependent that could ask for more was not read. */
  readonly isPartial: boolean;
}

/** Spreads features from the root until nothing changes. A platform that may hold counts as `guess`. */
function walk(plan: Plan, goal: Manifest, scope: FeatureScope, guess: boolean): Walked {
  const { resolver, root, unifiesAll } = plan;
  const units = [new Map<Manifest, Unit>(), new Map<Manifest, Unit>()] as const;
  const pending = new Set<Unit>();
  // A dependency's feature that no manifest asks for may bring in packages that the lock lacks.
  const trustsLock = !plan.requested.some((value) => value.includes('/'));
  let isPartial = false;

  const ask = (manifest: Manifest, isForHost: boolean, values: readonly string[]): void => {
    const isHost = !unifiesAll && (isForHost || manifest.library?.isProcMacro === true);
    const unit = units[isHost ? 1 : 0].get(manifest) ?? { manifest, isHost, asked: new Set() };
    units[isHost ? 1 : 0].set(manifest, unit);
    if (!unit.values || values.some((value) => !unit.asked.has(value))) pending.add(unit);
    for (const value of values) unit.asked.add(value);
  };

  const edgesOf = (unit: Unit): { from: Manifest; to: Declaration; isHost: boolean; asked: string[] }[] => {
    const { manifest: from } = unit;
    const isHost = ({ kind }: Declaration): boolean => !unifiesAll && (unit.isHost || kind === 'build');
    const counted = from.declarations.filter((each) => {
      if (each.kind === 'dev' && (from !== root || !(scope.hasDev || unifiesAll))) return false;
      const truth = unifiesAll || scope.hasInactive || plan.holds(each.platform, isHost(each));
      return truth === 'maybe' ? guess : truth;
    });
    const values = (unit.values = closure(from, unit.asked, counted));
    return (
      counted
        .filter((to) => !to.isOptional || scope.hasInactive || values.has(`dep:${to.key}`))
        .filter((to) => scope.isHost || !isHost(to))
        // Only a dev-dependency can lead back to where it started.
        .filter((to) => (from !== goal || to.kind === 'dev') && resolver.mayLeadTo(from, to, goal, trustsLock))
        .map((to) => ({ from, to, isHost: isHost(to), asked: askedOf(to, values) }))
    );
  };

  ask(root, false, plan.requested);
  while (pending.size > 0) {
    const edges = [...pending].flatMap(edgesOf);
    pending.clear();
    for (const { found, isHost, asked } of readAll(edges, (edge) => ({
      ...edge,
      found: resolver.resolve(edge.from, edge.to),
    }))) {
      if (isUnavailable(found)) isPartial = true;
      else ask(found, isHost, asked);
    }
  }
  return { values: units[scope.isHost && !unifiesAll ? 1 : 0].get(goal)?.values, isPartial };
}

/** Nothing if the package is no part of that build. */
export function enabledIn(plan: Plan, goal: Manifest, scope: FeatureScope): Enabled | undefined {
  const [most, least] = [walk(plan, goal, scope, true), walk(plan, goal, scope, false)];
  if (!most.values) return undefined;
  const isOpen = most.isPartial || scope.hasInactive === true;
  return (value) => {
    if (!value.startsWith('dep:') && !goal.features.has(value)) return false;
    return least.values?.has(value) || ((isOpen || most.values?.has(value) === true) && 'maybe');
  };
}
