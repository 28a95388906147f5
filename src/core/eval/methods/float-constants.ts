import { ExactNan, F32, F64, roundToFormat, toBits } from '../../numbers/float';
import { parseDecimal } from '../../numbers/float-text';
import type { Rational } from '../../numbers/rational';
import { FLOAT, moduleOwner, type Row, row, rows } from '../machine/row';

/** In decimal, so that each format rounds them once. */
const MATHEMATICAL: Record<string, string> = {
  PI: '3.141592653589793238462643383280',
  TAU: '6.283185307179586476925286766559',
  E: '2.718281828459045235360287471353',
  FRAC_PI_2: '1.570796326794896619231321691640',
  FRAC_PI_3: '1.047197551196597746154214461093',
  FRAC_PI_4: '0.785398163397448309615660845820',
  FRAC_PI_6: '0.523598775598298873077107230547',
  FRAC_PI_8: '0.392699081698724154807830422910',
  FRAC_1_PI: '0.318309886183790671537767526745',
  FRAC_2_PI: '0.636619772367581343075535053490',
  FRAC_2_SQRT_PI: '1.128379167095512573896158903122',
  SQRT_2: '1.414213562373095048801688724210',
  FRAC_1_SQRT_2: '0.707106781186547524400844362105',
  LN_2: '0.693147180559945309417232121458',
  LN_10: '2.302585092994045684017991454684',
  LOG2_E: '1.442695040888963407359924681002',
  LOG2_10: '3.321928094887362347870319429489',
  LOG10_E: '0.434294481903251827651128918917',
  LOG10_2: '0.301029995663981195213738894724',
  GOLDEN_RATIO: '1.618033988749894848204586834366',
  EULER_GAMMA: '0.577215664901532860606512090082',
};

export function floatConstantRows(): Row[] {
  const modules = [F32, F64].flatMap((format) =>
    Object.entries(MATHEMATICAL).map(([name, digits]) =>
      row(moduleOwner(`${format.name}::consts`), `${name}: ${format.name}`, () =>
        roundToFormat(parseDecimal(digits) as Rational, format),
      ),
    ),
  );
  return [
    ...rows(FLOAT, {
      'MAX: Self': ({ format }) => format.max,
      'MIN: Self': ({ format }) => -format.max,
      'MIN_POSITIVE: Self': ({ format }) => 2 ** (1 - format.bias),
      'EPSILON: Self': ({ format }) => 2 ** -format.fractionBits,
      'INFINITY: Self': () => Infinity,
      'NEG_INFINITY: Self': () => -Infinity,
      'NAN: Self': ({ format }) => new ExactNan(toBits(NaN, format)),
      'RADIX: u32': () => 2n,
      'MANTISSA_DIGITS: u32': ({ format }) => BigInt(format.fractionBits + 1),
      'DIGITS: u32': ({ format }) => BigInt(Math.floor(format.fractionBits * Math.log10(2))),
      'MAX_EXP: i32': ({ format }) => BigInt(format.bias + 1),
      'MIN_EXP: i32': ({ format }) => BigInt(2 - format.bias),
      'MAX_10_EXP: i32': ({ format }) => BigInt(Math.floor(Math.log10(format.max))),
      'MIN_10_EXP: i32': ({ format }) => BigInt(Math.ceil((1 - format.bias) * Math.log10(2))),
    }),
    ...modules,
  ];
}
