// Calls of `format!` with random specs, on values of every type that the evaluator formats.
import { Random } from '../random';

const TYPES =
  `#[derive(Debug)] struct P { x: i8, r#type: (f32, bool) } #[derive(Debug)] struct U; #[derive(Debug)] struct T(u16, U);
  #[derive(Debug)] enum E { A, B(), C {}, D(Option<char>) }`.replace(/\s+/g, ' ');

function integer(random) {
  const [bits, isSigned] = [random.pick([8, 16, 32, 64, 128]), random.chance(0.5)];
  const round = BigInt(random.pick([0, 5, 15, 25, 95, 995, 1251, 1250, 2501])) * 10n ** BigInt(random.below(4));
  const raw = random.chance(0.5) ? round : random.bits(1 + random.below(bits));
  return `${isSigned ? BigInt.asIntN(bits, random.chance(0.5) ? -raw : raw) : BigInt.asUintN(bits, raw)}${isSigned ? 'i' : 'u'}${bits}`;
}

function float(random) {
  const bits = random.pick([32, 64]);
  const sign = random.pick(['', '', '-']);
  return random.oneOf(
    () => `f${bits}::from_bits(${random.bits(bits)})`,
    () => `${sign}f${bits}::${random.pick(['NAN', 'INFINITY', 'MAX', 'MIN_POSITIVE', 'EPSILON'])}`,
    () => `${sign}${random.below(200) / 2 ** random.below(6)}f${bits}`,
    () => `${sign}${random.pick([0, 0.5, 1.5, 2.5, 9.5, 9.995, 0.05, 25, 250])}f${bits}`,
    () => `${sign}${random.below(1000)}e${random.below(40) - 20}f${bits}`,
  );
}

function text(random) {
  return random.pick([
    'true',
    'false',
    "'a'",
    "'\\n'",
    "'😀'",
    '""',
    '"héllo😀"',
    '"a\\"b\\n"',
    'String::from("text")',
    'format_args!("{:3}", 1)',
    'format!("{:<3}|", 1)',
  ]);
}

function container(random, depth) {
  const item = () =>
    depth > 0 && random.chance(0.4) ? container(random, depth - 1) : random.pick([integer, float, text])(random);
  const twice = (value) => `${value}, ${value}`;
  return random.oneOf(
    () => `[${twice(item())}]`,
    () => `vec![${item()}]`,
    () => `(${item()},)`,
    () => `(${item()}, ${item()})`,
    () => `Some(${item()})`,
    () => `Err::<u8, _>(${item()})`,
    () => `(${item()})..`,
    () => random.pick(['()', '[0u8; 0]', 'None::<u8>', '1..=20', '..', '1.cmp(&2)', '&[10, 11][..]']),
    () =>
      random.pick(['P { x: -3, r#type: (0.25, true) }', 'T(300, U)', 'E::A', 'E::B()', 'E::C {}', "E::D(Some('x'))"]),
  );
}

function formatCall(random) {
  const [value, traits] = random.oneOf(
    () => [integer(random), ['', '?', 'x?', 'X?', 'b', 'o', 'x', 'X', 'e', 'E']],
    () => [float(random), ['', '', '?', 'x?', 'e', 'E']],
    () => [text(random), ['', '', '?']],
    () => [container(random, 2), ['?', '?', 'x?', 'X?']],
  );
  const maybe = (share, ...options) => (random.chance(share) ? random.pick(options) : '');
  const [width, precision] = [random.below(24), random.below(random.pick([4, 4, 30]))];
  const flags =
    (random.chance(0.4) ? maybe(0.6, '*', '0', 'é', '😀', '}', '<', '\\n') + random.pick(['<', '^', '>']) : '') +
    maybe(0.3, '+', '+', '-') +
    maybe(0.35, '#') +
    maybe(0.3, '0');
  const trait = random.pick(traits);
  const argument = random.chance(0.15) ? `${random.pick(['&', '&&', '&mut '])}(${value})` : value;
  const written = () =>
    `format!("{{{:${flags}${maybe(0.7, width + 1)}${maybe(0.5, `.${precision}`)}${trait}}}}", ${argument})`;
  const call = random.oneOf(
    written,
    written,
    written,
    () => `format!("{1:${flags}0$.2$${trait}} {0}", ${width}, ${argument}, ${precision})`,
    () => `format_args!("{:${flags}w$.*${trait}}", ${precision}, ${argument}, w = ${width}).to_string()`,
    () => `match (${argument}, ${width}) { (v, w) => format!("{v:${flags}w$.p$${trait}}", p = &${precision}) }.clone()`,
    () => `if true { panic!("{:${flags}${width + 1}${trait}}|", ${argument}) }`,
  );
  return /\b[PTE]\b(?: \{|\(|::)/.test(value) ? `{ ${TYPES} let text = ${call}; text }` : call;
}

export function generateFormats(seed, count) {
  const random = new Random(seed);
  return random.times(count, () => formatCall(random));
}
