import type { PointerWidth } from '../numbers/integer';
import { query } from '../query';
import type { Predicate } from '../syntax/attributes';
import { type Assumptions, decide, type Truth } from './cfg';
import { type Platform, platformOf } from './platform';
import { type CompileTarget, isTargetKey, targetNamed, targetNames } from './targets';

/** One way to compile a package. */
export interface Build {
  /** Absent if the target is not known, or does not matter. */
  readonly target?: CompileTarget;
  /** Why it is not known. */
  readonly fault?: string;
  /** What build scripts and procedural macros run on. */
  readonly host?: CompileTarget;
  /** Set where `target` is the host's, on the way to a build for another. */
  readonly isCross?: boolean;
  /** In place of the default ones. */
  readonly features?: readonly string[];
  /** The user's choice, which wins over the target's. */
  readonly pointerWidth?: PointerWidth;
  /** Options that are switched on or off so that the code in question is compiled. */
  readonly forced?: ReadonlyMap<string, boolean>;
}

const FEATURE = 'feature=';
const WIDTH = 'target_pointer_width=';

const resized = query((width: PointerWidth, byteOrder: Platform['byteOrder']): Platform =>
  byteOrder === 'little' ? platformOf(width) : { ...platformOf(width), byteOrder },
);

export function platformFor({ target, fault, pointerWidth }: Build): Platform {
  if (!target) return fault && !pointerWidth ? { ...platformOf(), fault } : platformOf(pointerWidth);
  const { platform } = target;
  return !pointerWidth || pointerWidth === platform.pointerWidth ? platform : resized(pointerWidth, platform.byteOrder);
}

/** What a build says of an option, whatever the target and the manifests do. Only the package's own crates are forced. */
export function overridden({ forced, pointerWidth, target }: Build, key: string, isOwn: boolean): boolean | undefined {
  if (target && pointerWidth && key.startsWith(WIDTH)) return key === `${WIDTH}${pointerWidth}`;
  return isOwn || isTargetKey(key) ? forced?.get(key) : undefined;
}

export function forcedFeatures({ forced }: Build): string[] {
  return [...(forced ?? [])].flatMap(([key, isOn]) =>
    isOn && key.startsWith(FEATURE) ? key.slice(FEATURE.length) : [],
  );
}

/** Whether Cargo can be asked for it, so that a build script may have run for it. */
export function isBuildable({ target, pointerWidth, forced }: Build): boolean {
  return (
    (!pointerWidth || pointerWidth === target?.platform.pointerWidth) &&
    [...(forced ?? [])].every(([key, isOn]) => isOn && (key === 'test' || key.startsWith(FEATURE)))
  );
}

export function buildKey({ target, fault, isCross, features, pointerWidth, forced }: Build): string {
  return JSON.stringify([target?.path ?? target?.name, fault, isCross, features, pointerWidth, [...(forced ?? [])]]);
}

export function describeBuild({ target, features, forced }: Build, hasManifest: boolean): string {
  const named = features?.length ? `the features \`${features.join(', ')}\`` : 'no features';
  const changes = [...(forced ?? [])].map(([key, isOn]) => `\`${key.replace(FEATURE, '')}\` ${isOn ? 'on' : 'off'}`);
  const usual = hasManifest ? ['default features'] : [];
  const parts = [...(features ? [named] : usual), ...changes];
  return `${target ? `\`${target.name}\`` : 'an unknown target'}${parts.length > 0 ? ` with ${parts.join(', ')}` : ''}`;
}

/** A flag can change these on any target. */
export function isFixedByTarget(key: string): boolean {
  return isTargetKey(key) && !/^(target_feature|panic)=/.test(key);
}

/** The targets that are most like one come first. */
const nearest = query(({ name, platform }: CompileTarget): CompileTarget[] => {
  const parts = name.split('-');
  const likeness = (other: CompileTarget): number =>
    4 * Number(other.name.startsWith(`${parts[0] ?? ''}-`)) +
    2 * Number(other.name.includes(`-${parts[2] ?? ''}`)) +
    Number(other.platform.pointerWidth === platform.pointerWidth);
  const known = targetNames().flatMap((each) => targetNamed(each) ?? []);
  // Among the best known, if any of them will do.
  return [known.slice(0, WELL_KNOWN_TARGETS), known].flatMap((tier) =>
    tier.toSorted((a, b) => likeness(b) - likeness(a)),
  );
});

const WELL_KNOWN_TARGETS = 8;

/** The build nearest to one in which a condition can hold. `optionIn` gives the options of a build. */
export function buildWhere(
  base: Build,
  condition: Predicate,
  optionIn: (build: Build) => Assumptions['option'],
): Build {
  const under = (target: CompileTarget | undefined, predicate: Predicate): Truth =>
    decide(predicate, (key) => (isFixedByTarget(key) ? (target?.option(key) ?? 'maybe') : 'maybe'));
  if (!base.target || !under(undefined, condition)) return base;
  const target = [base.target, ...nearest(base.target)].find((each) => under(each, condition));
  // Code for another pointer width is not evaluated at the chosen one.
  const width = base.pointerWidth;
  const fits = decide(condition, (key) => (key.startsWith(WIDTH) ? key === `${WIDTH}${width}` : 'maybe'));
  const forced = new Map(base.forced);
  const now = (): Build => ({ ...base, target, pointerWidth: fits ? width : undefined, forced: new Map(forced) });
  const want = (predicate: Predicate, value: boolean): void => {
    if (decide(predicate, optionIn(now())) !== !value || under(target, predicate) === !value) return;
    if (predicate.kind === 'option') forced.set(predicate.key, value);
    else if (predicate.kind === 'not') want(predicate.part, !value);
    else if ('parts' in predicate) {
      const needsAll = (predicate.kind === 'all') === value;
      const open = predicate.parts.filter((part) => under(target, part) !== !value);
      for (const part of needsAll ? open : open.slice(0, 1)) want(part, value);
    }
  };
  want(condition, true);
  return now();
}
