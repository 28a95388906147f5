import { query } from '../query';
import { conditionOf, type Predicate, readAttributes } from '../syntax/attributes';
import { decide, type Truth } from './cfg';
import type { Config } from './config';
import { hasTargetFeature } from './target-features';
import { type CompileTarget, isTargetKey } from './targets';

/** The names that belong to rustc and its tools, so that a build script seldom sets them. */
export const WELL_KNOWN =
  /^(test|doc|doctest|docsrs|miri|clippy|rustfmt|proc_macro|debug_assertions|sanitize|overflow_checks|ub_checks|contract_checks|fmt_debug|relocation_model|target_thread_local|target_has_atomic_\w+)(=|$)/;

/** Those of them that a target decides, though only on nightly, which a custom target needs. */
const UNSTABLE = /^(target_|relocation_model)/;

/** For code outside Cargo: no build script, and just these features. */
export function plainOption(target: CompileTarget | undefined, features: readonly string[], key: string): Truth {
  if (isTargetKey(key)) return target?.option(key) ?? 'maybe';
  return key === 'debug_assertions' || features.some((feature) => key === `feature=${feature}`);
}

/** The key of the option that `--cfg` or `rustc-cfg` sets. */
export function optionKey(written: string): string | undefined {
  const predicate = platformCondition(`cfg(${written})`);
  const [only] = predicate && 'parts' in predicate ? predicate.parts : [predicate];
  return only?.kind === 'option' ? only.key : undefined;
}

/** As much of a list of flags as decides options. */
interface Flags {
  readonly options: readonly string[];
  readonly processor?: string;
  readonly features: readonly string[];
  readonly panic?: string;
  readonly asserts?: string;
  readonly isOptimised: boolean;
}

function readFlags(flags: readonly string[]): Flags {
  const text = flags.map((flag) => `\n${flag}`).join('');
  const values = (pattern: string): string[] =>
    [...text.matchAll(new RegExp(`\n${pattern}(.*)`, 'g'))].map(([, value = '']) => value);
  const codegen = (name: string): string[] => values(`(?:-C\n?|--codegen[\n=])${name}=?`);
  return {
    options: values('--cfg[\n=]').flatMap((value) => optionKey(value) ?? []),
    processor: codegen('target[-_]cpu').at(-1),
    features: codegen('target[-_]feature').flatMap((list) => list.match(/[^,]+/g) ?? []),
    panic: codegen('panic').at(-1),
    asserts: codegen('debug[-_]assertions').at(-1),
    isOptimised: flags.includes('-O') || (codegen('opt[-_]level').at(-1) ?? '0') !== '0',
  };
}

/** What flags and the target say of an option, if anything. */
function flagged(flags: Flags, target: CompileTarget | undefined, key: string): Truth | undefined {
  const { options, processor, features, panic, asserts, isOptimised } = flags;
  const [name, value = ''] = key.split('=');
  if (options.includes(key)) return true;
  if (name === 'target_feature') return hasTargetFeature(target, processor, features, value);
  if (name === 'panic') return panic === undefined ? undefined : value === panic;
  if (target?.path && WELL_KNOWN.test(key) && UNSTABLE.test(key)) return 'maybe';
  if (key !== 'debug_assertions') return undefined;
  if (asserts !== undefined) return !/^(n|no|off|false)$/.test(asserts);
  // Optimising turns them off, unless the profile has made Cargo ask for them.
  return isOptimised ? 'maybe' : undefined;
}

/** What a key such as `cfg(unix)` asks. Nothing for a target's name. */
export function platformCondition(platform: string): Predicate | undefined {
  const text = `#[${platform}]`;
  return conditionOf(readAttributes(text, { start: 0, end: text.length }));
}

/** rustc, as Cargo's configuration runs it for one target. */
export class Compiler {
  /** The lists of flags that may apply: the fewest first, and the most last. */
  private readonly flags: readonly Flags[];

  constructor(
    private readonly target: CompileTarget | undefined,
    config?: Config,
  ) {
    const isCfg = (key: string): boolean => key.startsWith('cfg(');
    const keys = (config?.keys('target') ?? []).sort((a, b) => Number(isCfg(a)) - Number(isCfg(b)) || (a < b ? -1 : 1));
    const flagsOf = (tables: readonly string[]): Flags => {
      const specific = tables.flatMap((key) => config?.words('target', key, 'rustflags') ?? []);
      return readFlags(specific.length > 0 ? specific : (config?.words('build', 'rustflags') ?? []));
    };
    this.flags = [[true], [true, 'maybe']].map((truths) => {
      const matching = (tables: readonly string[], flags: Flags): string[] =>
        tables.filter((table) =>
          truths.includes(this.matches(table, (key) => flagged(flags, target, key) ?? plainOption(target, [], key))),
        );
      // Cargo decides each `cfg(…)` once, under the flags that apply without any of them.
      const named = matching(
        keys.filter((key) => !isCfg(key)),
        readFlags([]),
      );
      return flagsOf(matching(keys, flagsOf(named)));
    });
  }

  /** Whether the flags of an earlier build come to the same options. */
  agreesWith(earlier: readonly string[]): boolean {
    return this.flags.some((flags) => JSON.stringify(flags) === JSON.stringify(readFlags(earlier)));
  }

  private matches(platform: string, option: (key: string) => Truth): Truth {
    if (!platform.startsWith('cfg(')) return this.target ? this.target.name === platform : 'maybe';
    const predicate = platformCondition(platform);
    return predicate ? decide(predicate, option) : 'maybe';
  }

  /** Flags come last on the command line, so they win over whatever else sets an option. */
  option(key: string, otherwise: () => Truth = () => plainOption(this.target, [], key)): Truth {
    const [least = false, most] = this.flags.map((flags) => flagged(flags, this.target, key) ?? otherwise());
    return least === most ? least : 'maybe';
  }

  /** Whether a key of `[target]` applies. */
  readonly holds = query(
    (platform: string | undefined): Truth =>
      platform === undefined || this.matches(platform, (key) => this.option(key)),
  );
}
