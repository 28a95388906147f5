/** A small seeded generator (SplitMix32), so that any failure can be run again from its seed. */
export class Random {
  constructor(private state) {}

  next() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  below(count) {
    return Math.floor(this.next() * count);
  }

  chance(share) {
    return this.next() < share;
  }

  pick(options) {
    return options[this.below(options.length)];
  }

  /** Calls one of the functions. */
  oneOf(...makers) {
    return this.pick(makers)();
  }

  bits(count) {
    let value = 0n;
    for (let made = 0; made < count; made += 16) value = (value << 16n) | BigInt(this.below(65536));
    return BigInt.asUintN(count, value);
  }

  times(count, make) {
    return Array.from({ length: count }, (_, index) => make(index));
  }
}
