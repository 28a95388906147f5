/** Caches a function by its plain arguments. A call that throws `Needed` leaves nothing behind. */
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
