import assert from 'node:assert/strict';

/** One test for each row of `[input, expected]`. A regular expression must match; anything else must be equal. */
export function table(title, compute, rows) {
  describe(title, () => {
    for (const [input, expected, ...rest] of rows) {
      const name = [input, ...rest.map((extra) => JSON.stringify(extra))].join(' ').replace(/\s+/g, ' ').slice(0, 150);
      it(name, async () => {
        const actual = await compute(input, ...rest);
        if (expected instanceof RegExp) assert.match(actual, expected);
        else assert.deepEqual(actual, expected);
      });
    }
  });
}

export function inMain(statements) {
  return `fn main() { ${statements} }`;
}
