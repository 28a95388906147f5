export function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

/**
 * Whether the work under way has asked which target or features it is for. It is ambient, since the question comes
 * up deep inside lookups that otherwise have no use for the answer.
 */
export const build = { isConsulted: false };

/** Does some work, and tells whether it depended on the build. The work around it is not told. */
export function watched<Result>(work: () => Result): [Result, boolean] {
  const outer = build.isConsulted;
  build.isConsulted = false;
  try {
    return [work(), build.isConsulted];
  } finally {
    build.isConsulted = outer;
  }
}

/** For work that looks at much more than the answer rests on. */
export function quietly<Result>(work: () => Result): Result {
  return watched(work)[0];
}

/** Gives a watched result, and tells the work around it what that depended on. */
export function replayed<Result>(found: readonly [Result, boolean]): Result {
  build.isConsulted ||= found[1];
  return found[0];
}

/** Caches a function of an object for as long as that object lives, or else as long as what `ownerOf` gives for it. */
export function memoized<Key extends object, Result>(
  compute: (key: Key) => Result,
  ownerOf?: (key: Key) => object,
): (key: Key) => Result {
  // Those that depend on the build are kept apart, which spares a flag for each result.
  let general: WeakMap<object, Result> | undefined;
  let configured: WeakMap<object, Result> | undefined;
  return (key) => {
    const owner = ownerOf ? ownerOf(key) : key;
    const known = general?.get(owner);
    if (known !== undefined || general?.has(owner)) return known as Result;
    if (configured?.has(owner)) return replayed([configured.get(owner) as Result, true]);
    const found = watched(() => compute(key));
    (found[1] ? (configured ??= new WeakMap()) : (general ??= new WeakMap())).set(owner, found[0]);
    return replayed(found);
  };
}

/** Keeps the values that were used last. */
export class Recent<Key, Value> {
  private readonly values = new Map<Key, Value>();

  constructor(
    private readonly size: number,
    private readonly drop?: (value: Value) => void,
  ) {}

  /** Makes the value if there is none, or if the one that is kept will not do. */
  get(key: Key, make: () => Value, isStale?: (value: Value) => boolean): Value {
    const kept = this.values.get(key);
    const value = kept === undefined || isStale?.(kept) ? make() : kept;
    this.values.delete(key);
    this.values.set(key, value);
    for (const [oldest, dropped] of this.values) {
      if (this.values.size <= this.size) break;
      this.values.delete(oldest);
      this.drop?.(dropped);
    }
    return value;
  }

  forget(key: Key, isMeant: (value: Value) => boolean): void {
    const kept = this.values.get(key);
    if (kept !== undefined && isMeant(kept)) this.values.delete(key);
  }
}

/** Caches a function by its plain arguments. A call that throws leaves nothing behind. */
export function cached<Keys extends readonly (string | number | boolean | undefined)[], Result>(
  compute: (...keys: Keys) => Result,
): (...keys: Keys) => Result {
  const results = new Map<string, Result>();
  return (...keys) => {
    const key = JSON.stringify(keys);
    if (!results.has(key)) results.set(key, compute(...keys));
    return results.get(key) as Result;
  };
}
