import assert from 'node:assert/strict';
import { LimitError } from '../../src/core/numbers/limits';
import { nested, query, readBuild, serve, tracked, untilRead, untracked, Variable } from '../../src/core/query';
import { Cancelled, Needed } from '../../src/core/request';

describe('a query', () => {
  it('runs once for its arguments, whatever it gives or throws', () => {
    const runs = [];
    const [a, b] = [{}, {}];
    const ask = query((owner, key) => {
      runs.push(key);
      if (key === 'limit') throw new LimitError('memory');
      return { none: undefined, owner }[key];
    });
    for (let round = 0; round < 2; round++) {
      assert.deepEqual([ask(a, 'none'), ask(a, 'owner') === a, ask(b, 'owner') === b], [undefined, true, true]);
      assert.throws(() => ask(a, 'limit'), LimitError);
    }
    assert.deepEqual(runs, ['none', 'owner', 'owner', 'limit']);
  });

  it('tells each of its users that it read the build, also through other queries', () => {
    const inner = query((reads) => readBuild(reads));
    const outer = query((reads) => inner(reads));
    const quiet = query(() => untracked(() => inner(true)));
    const told = (work) => tracked(work)[1];
    for (let round = 0; round < 2; round++)
      assert.deepEqual([told(() => outer(true)), told(() => outer(false)), told(quiet)], [true, false, false]);
  });

  it('keeps what was seen inside a cycle only until the cycle is left', () => {
    const runs = [];
    const next = { a: 'b', b: 'a' };
    const path = query((name) => (runs.push(name), `${name}${path(next[name])}${path(next[name])}`), {
      cycle: () => '?',
    });
    assert.equal(path('a'), 'ab??b??');
    assert.equal(path('b'), 'bab??b??ab??b??');
    assert.deepEqual(runs, ['a', 'b', 'b']);
  });

  it('may need a chain of others that no stack would hold, and starts each twice at most', () => {
    let runs = 0;
    const count = query((length) => (runs++, length === 0 ? 0 : count(length - 1) + 1));
    assert.equal(count(100_000), 100_000);
    assert.ok(runs <= 200_002, `${runs} runs`);
  });

  it('may need any number of such chains, and ends if they are new each time', () => {
    const count = query((owner, length) => (length === 0 ? 0 : count(owner, length - 1) + 1));
    const owners = Array.from({ length: 500 }, () => ({}));
    assert.equal(query(() => owners.reduce((sum, owner) => sum + count(owner, 200), 0))(), 100_000);
    assert.throws(
      query(() => count({}, 200)),
      /nesting limit/,
    );
  });

  it('finds a cycle that is longer than the stack', () => {
    const count = query((at) => count((at + 1) % 5000) + 1, { cycle: () => 0 });
    assert.equal(count(0), 5000);
  });

  it('has the same depth to itself, however deep it is asked', () => {
    const within = (levels, work) => (levels === 0 ? work() : nested(() => within(levels - 1, work)));
    const reaches = (own, around) => {
      const inner = query(() => within(own, () => true));
      try {
        return query(() => within(around, inner))();
      } catch (error) {
        return error.message;
      }
    };
    for (const around of [0, 300, 600]) {
      assert.equal(reaches(600, around), true);
      assert.match(reaches(700, around), /nesting limit/);
    }
  });

  it('ends when it recurses for ever', () => {
    const endless = query((key) => endless(key));
    assert.throws(() => endless(1), /nesting limit/);
  });

  it('ends when it asks for itself twice, and gets over each failure', () => {
    const attempt = () => {
      try {
        return twice();
      } catch {
        return 0;
      }
    };
    const twice = query(() => 1 + attempt() + attempt());
    assert.ok(twice() < 10_000);
  });

  it('starts without the variables around it, but for those that are inherited', () => {
    const [own, inherited] = [new Variable(), new Variable(true)];
    const seen = query((depth) => (depth > 0 ? seen(depth - 1) : [own.get(), inherited.get()]));
    assert.deepEqual(
      own.with(1, () => inherited.with(2, () => seen(1000))),
      [undefined, 2],
    );
  });

  it('is not kept half done when a file is missing, however deep that is', async () => {
    let text;
    const read = query((depth) => {
      if (depth > 0) return read(depth - 1);
      if (!text) throw new Needed([Promise.resolve().then(() => (text = 'there'))]);
      return text;
    });
    assert.equal(await untilRead(() => read(1000)), 'there');
  });

  it('keeps what it had finished when its request is cancelled', () => {
    const runs = [];
    const part = query((index) => runs.push(index));
    const whole = query(() => [0, 1, 2, 3].map(part));
    assert.throws(() => serve({ isCancelled: () => runs.length === 2 }, whole), Cancelled);
    assert.deepEqual(whole(), [1, 2, 3, 4]);
  });
});
