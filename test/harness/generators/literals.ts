import { exactValue, floatFormat, fromBits, nextUp, toNumber } from '../../../src/core/numbers/float';
import { intType, wrap } from '../../../src/core/numbers/integer';
import { add, fixedPoint } from '../../../src/core/numbers/rational';

/** Mostly small or at an edge, where the faults are. */
export function intValue(random, name) {
  const type = intType(name);
  const near = (edge) => edge + BigInt(random.below(5) - 2);
  const value = random.oneOf(
    () => BigInt(random.below(4)),
    () => BigInt(random.below(10)),
    () => BigInt(random.below(10)),
    () => BigInt(random.below(140)),
    () => (type.signed ? -BigInt(random.below(10)) : BigInt(type.bits - random.below(2))),
    () => near(random.pick([type.min, type.max])),
    () => near(1n << BigInt(random.below(type.bits))),
    () => random.bits(1 + random.below(type.bits)),
    () => random.bits(type.bits),
  );
  return random.chance(0.995) ? wrap(value, type) : value + type.max;
}

export function spellInt(random, value, suffix) {
  const [prefix, radix] = random.pick([
    ['', 10],
    ['', 10],
    ['', 10],
    ['0x', 16],
    ['0x', 16],
    ['0b', 2],
    ['0o', 8],
  ]);
  let digits = (value < 0n ? -value : value).toString(radix);
  if (random.chance(0.3)) digits = digits.toUpperCase();
  if (random.chance(0.15)) digits = '0'.repeat(random.below(3)) + digits;
  if (random.chance(0.2)) digits = digits.replace(/\B(?=(\w{4})+$)/g, '_');
  return `${value < 0n ? '-' : ''}${prefix}${digits}${suffix && random.chance(0.3) ? '_' : ''}${suffix}`;
}

/** The exact decimal halfway between two floats, sometimes nudged by one last digit. */
function halfway(random, format) {
  const low = Math.abs(
    toNumber(
      fromBits(
        random.bits(format.fractionBits) |
          (BigInt(format.bias - 40 + random.below(110)) << BigInt(format.fractionBits)),
        format,
      ),
    ),
  );
  const { numerator, denominator } = add(exactValue(low), exactValue(nextUp(low, format)));
  const places = denominator.toString(2).length + 1;
  const units = (numerator * 10n ** BigInt(places)) / (denominator * 2n) + BigInt(random.below(3) - 1);
  return fixedPoint(units, places).replace(/(\.\d+?)0+$/, '$1');
}

export function spellFloat(random, name, suffix) {
  const format = floatFormat(name);
  const anyBits = () => {
    const value = Math.abs(toNumber(fromBits(random.bits(format.bits), format)));
    return Number.isFinite(value) ? value.toExponential(random.below(20)) : '1.0';
  };
  const digits = random.oneOf(
    () => `${random.below(10)}.${random.pick(['0', '5', '25', '1', '49999999999999994'])}`,
    () => `${random.below(1000)}.${random.below(1000)}`,
    () =>
      `${random.below(100)}${random.pick(['e', 'E', 'e-', 'e+', 'e_'])}${random.below(random.chance(0.8) ? 20 : 50)}`,
    () =>
      `${(1n << BigInt(random.pick([7, 8, 23, 24, 31, 32, 52, 53, 63, 64, 127]))) + BigInt(random.below(3) - 1)}${suffix ? '' : '.0'}`,
    () =>
      random.pick([
        '0.0',
        '1e-45',
        '5e-324',
        '1e16',
        '9999999999999998.0',
        '0.0001',
        '0.00009999',
        '3.4028235e38',
        '1.17549435e-38',
      ]),
    anyBits,
    () => halfway(random, format),
  );
  return (random.chance(0.25) ? '-' : '') + digits + suffix;
}

export const CHARS = [
  "'a'",
  "'Z'",
  "'7'",
  "' '",
  "'\\n'",
  "'\\''",
  "'\"'",
  "'\\0'",
  "'\\x7f'",
  "'é'",
  "'\\u{301}'",
  "'\\u{1F_980}'",
  "'ß'",
  "'\\u{D7FF}'",
  "'٣'",
  "'\\u{a0}'",
];
export const STRINGS = [
  '""',
  '"a"',
  '"12"',
  '"-7"',
  '"+ff"',
  '"300"',
  '"1.5e3"',
  '"a,b,,c"',
  '" Hé l\\tlo "',
  '"x\\r\\ny\\n"',
  'r#"a"b"#',
  '"-"',
  '"99999999999x"',
  '"inf"',
  '"🦀a"',
];
