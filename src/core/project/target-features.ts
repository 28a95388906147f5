import type { Truth } from './cfg';
import table from './target-features.json';
import type { CompileTarget } from './targets';

/** What each `+feature` and each processor adds to the features of a plain target, as names with spaces between. */
interface Architecture {
  readonly base: string;
  readonly features: Readonly<Record<string, string | undefined>>;
  readonly processors: Readonly<Record<string, string | undefined>>;
}

const ARCHITECTURES: Readonly<Record<string, Architecture>> = table;

function rowOf(rows: Architecture['features'] | undefined, name: string): string[] | undefined {
  return rows && Object.hasOwn(rows, name) ? rows[name]?.split(' ') : undefined;
}

/** Whether a target has a feature under `-C target-cpu` and the changes of `-C target-feature`, such as `+avx`. */
export function hasTargetFeature(
  target: CompileTarget | undefined,
  processor: string | undefined,
  changes: readonly string[],
  feature: string,
): Truth {
  const has = (name: string): Truth => target?.option(`target_feature=${name}`) ?? 'maybe';
  const [, own] = Object.entries(ARCHITECTURES).find(([name]) => target?.option(`target_arch=${name}`)) ?? [];
  const base = own?.base.match(/\S+/g) ?? [];
  const known = base.every((name) => has(name) === true) ? own : undefined;
  let truth = has(feature);
  // Linking is no matter of the processor, and some targets ignore the flag.
  if (feature === 'crt-static') return changes.some((change) => change.slice(1) === feature) ? 'maybe' : truth;
  if (processor !== undefined) {
    const row = rowOf(known?.processors, processor);
    // What the target has may have come with the processor that is replaced.
    truth = row ? [...base, ...row].includes(feature) || (truth && 'maybe') : 'maybe';
  }
  for (const change of changes) {
    const [isOn, name] = [change.startsWith('+'), change.slice(1)];
    if (name === 'crt-static' || truth === isOn) continue;
    const [stronger, weaker] = isOn ? [name, feature] : [feature, name];
    if (!rowOf(known?.features, name)) truth = 'maybe';
    else if (rowOf(known?.features, stronger)?.includes(weaker)) truth = isOn;
  }
  return truth;
}
