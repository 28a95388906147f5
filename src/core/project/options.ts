import { query } from '../query';
import { conditionOf, type Predicate, readAttributes } from '../syntax/attributes';
import { decide, type Truth } from './cfg';
import type { Config } from './config';
import { type CompileTarget, isTargetKey } from './targets';

/** The names that belong to rustc and its tools, so that no build script sets them. */
export const WELL_KNOWN =
  /^(test|doc|doctest|docsrs|miri|clippy|rustfmt|proc_macro|debug_assertions|sanitize|overflow_checks|ub_checks|contract_checks|fmt_debug|relocation_model|target_thread_local|target_has_atomic_\w+)(=|$)/;

/** For code outside Cargo: no build script, and just these features. */
export function plainOption(target: CompileTarget | undefined, features: readonly string[], key: string): Truth {
  if (isTargetKey(key)) return target?.option(key) ?? 'maybe';
  return key === 'debug_assertions' || features.some((feature) => key === `feature=${feature}`);
}

/** What a list of flags says of an option, if anything. */
function flagged(flags: readonly string[], key: string): Truth | undefined {
  const text = flags.map((flag) => `\n${flag}`).join('');
  const values = (pattern: string): string[] =>
    [...text.matchAll(new RegExp(`\n${pattern}(.*)`, 'g'))].map(([, value = '']) => value);
  const codegen = (name: string): string | undefined => values(`(?:-C\n?|--codegen[\n=])${name}=?`).at(-1);
  if (values('--cfg[\n=]').some((value) => value.trim().replace(/\s*=\s*"(.*)"$/, '=$1') === key)) return true;
  if (key.startsWith('target_feature='))
    return codegen('target[-_](?:cpu|feature)') === undefined ? undefined : 'maybe';
  if (key.startsWith('panic=')) return codegen('panic') === undefined ? undefined : key === `panic=${codegen('panic')}`;
  if (key !== 'debug_assertions') return undefined;
  const asserts = codegen('debug[-_]assertions');
  if (asserts !== undefined) return !/^(n|no|off|false)$/.test(asserts);
  // Optimising turns them off, unless the profile has made Cargo ask for them.
  return flags.includes('-O') || (codegen('opt[-_]level') ?? '0') !== '0' ? 'maybe' : undefined;
}

/** What a key such as `cfg(unix)` asks. Nothing for a target's name. */
export function platformCondition(platform: string): Predicate | undefined {
  const text = `#[${platform}]`;
  return conditionOf(readAttributes(text, { start: 0, end: text.length }));
}

/** rustc, as Cargo's configuration runs it for one target. */
export class Compiler {
  /** The lists of flags that may apply: the fewest first, and the most last. */
  private readonly flags: readonly (readonly string[])[];

  constructor(
    private readonly target: CompileTarget | undefined,
    config?: Config,
  ) {
    const general = config?.words('build', 'rustflags') ?? [];
    const isCfg = (key: string): number => Number(key.startsWith('cfg('));
    const tables = (config?.keys('target') ?? [])
      .sort((a, b) => isCfg(a) - isCfg(b) || (a < b ? -1 : 1))
      .map((key) => ({
        flags: config?.words('target', key, 'rustflags') ?? [],
        truth: this.matches(key, (option) => flagged(general, option) ?? plainOption(target, [], option)),
      }));
    this.flags = [[true], [true, 'maybe']].map((truths) => {
      const specific = tables.flatMap(({ flags, truth }) => (truths.includes(truth) ? flags : []));
      return specific.length > 0 ? specific : general;
    });
  }

  private matches(platform: string, option: (key: string) => Truth): Truth {
    if (!platform.startsWith('cfg(')) return this.target ? this.target.name === platform : 'maybe';
    const predicate = platformCondition(platform);
    return predicate ? decide(predicate, option) : 'maybe';
  }

  /** Flags come last on the command line, so they win over whatever else sets an option. */
  option(key: string, otherwise: () => Truth = () => plainOption(this.target, [], key)): Truth {
    const [least = false, most] = this.flags.map((flags) => flagged(flags, key) ?? otherwise());
    return least === most ? least : 'maybe';
  }

  /** Whether a key of `[target]` applies. */
  readonly holds = query(
    (platform: string | undefined): Truth =>
      platform === undefined || this.matches(platform, (key) => this.option(key)),
  );
}
