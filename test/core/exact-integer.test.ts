import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { calculation, siteAt } from '../harness/calculator';
import { loadCore } from '../harness/core';
import { table } from '../harness/tables';

before(loadCore);

function exact(typed) {
  const { kind, text, message } = calculation(siteAt(), typed).outcome;
  return kind === 'value' ? BigInt(text) : message;
}

const factorial = (n) => (n === 0n ? 1n : n * factorial(n - 1n));
const HASH = '0xe3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855';

table('the exact value of an integer expression', exact, [
  ['1 << 200', 2n ** 200n],
  ['1 << 100', 2n ** 100n],
  ['-(1 << 200) + 1', 1n - 2n ** 200n],
  [HASH, BigInt(HASH)],
  [`-${HASH} % 1_000`, -BigInt(HASH) % 1000n],
  [`1${'_000'.repeat(100)}`, 10n ** 300n],
  ['2.pow(300)', 2n ** 300n],
  ['(-3).pow(2001)', (-3n) ** 2001n],
  ['(1..=40).product()', factorial(40n)],
  ['(1..=100).product() / (1..=50).product().pow(2)', factorial(100n) / factorial(50n) ** 2n],
  ['[1 << 200, 1].iter().sum()', 2n ** 200n + 1n],
  ['let p = (1 << 255) - 19; p * p', (2n ** 255n - 19n) ** 2n],
  ['((1 << 200) - 1) & !0xFF', 2n ** 200n - 256n],
  ['!(1 << 200)', /depends on the width/],
  ['!(1 << 200) * 2', /depends on the width/],
  ['(1 << 200).reverse_bits()', /depends on the width/],
  ['1 << (1 << 200).leading_zeros()', /depends on the width|no exact value/],
  ['2.wrapping_pow(300)', /depends on the width/],
  ['1 << 5000', /limit of 4,096 bits/],
  ['3 << 4094', /limit of 4,096 bits/],
  ['2.pow(4_000_000_000)', /limit of 4,096 bits/],
  ['(1..).map(|n| n % 2).sum()', /step limit|never ends/],
  ['1u128 << 200', /shift left with overflow/],
  ['(1 << 200) / 0', /^attempt to/],
  ['1i4096', /invalid suffix/],
]);

it('the calculator keeps to its limit under a 256 MB heap', () => {
  const mocha = ['node_modules/mocha/bin/mocha.js', '--timeout', '0', '--grep', 'the exact value', __filename];
  const output = execFileSync(process.execPath, ['--max-old-space-size=256', ...mocha], { encoding: 'utf8' });
  assert.match(output, /2\.pow\(4_000_000_000\)[^]* passing/);
});
