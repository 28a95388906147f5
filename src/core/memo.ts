export function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

/** Caches a function of an object for as long as that object lives. */
export function memoized<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const cache = new WeakMap<Key, Result>();
  return (key) => {
    if (!cache.has(key)) cache.set(key, compute(key));
    return cache.get(key) as Result;
  };
}

/** An index of a list that only grows, brought up to date whenever it is asked for. */
export function growingIndex<Item, Value>(
  entriesOf: (item: Item) => Iterable<readonly [string, Value]>,
): (list: readonly Item[]) => ReadonlyMap<string, readonly Value[]> {
  const stateOf = memoized((_: readonly Item[]) => ({ size: 0, index: new Map<string, Value[]>() }));
  return (list) => {
    const state = stateOf(list);
    while (state.size < list.length)
      for (const [key, value] of entriesOf(list[state.size++] as Item)) append(state.index, key, value);
    return state.index;
  };
}
