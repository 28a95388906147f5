export function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

/** Some items, by the keys that each has. One that gives no keys has them all. */
export class Index<Key, Item> {
  private readonly positions = new Map<Key | undefined, number[]>();

  constructor(
    private readonly items: readonly Item[],
    keysOf: (item: Item) => Iterable<Key> | undefined,
  ) {
    items.forEach((item, position) => {
      for (const key of keysOf(item) ?? [undefined])
        if (this.positions.get(key)?.at(-1) !== position) append(this.positions, key, position);
    });
  }

  /** Those that have one of some keys, in their first order. */
  with(...keys: readonly Key[]): Item[] {
    const found = new Set([undefined, ...keys].flatMap((key) => this.positions.get(key) ?? []));
    return [...found].sort((a, b) => a - b).map((position) => this.items[position] as Item);
  }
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
