// std's generic types and functions, whose signatures and impls decide a literal's type.
import { type Consumer, isFloat, untyped, wholeName } from '../numbers';
import { addType, primitive, rust } from '../templates';

const duration: Consumer = ({ random }, x, { meant }) => {
  const type = 'std::time::Duration';
  const some = `${type}::from_millis(${random.below(5000)})`;
  if (isFloat(meant)) return random.pick([rust`${type}::from_secs_${meant}(${x})`, rust`${some}.mul_${meant}(${x})`]);
  const made = random.pick([
    rust`${type}::from_${random.pick(['secs', 'millis', 'nanos'])}(${x})`,
    rust`${type}::new(1, ${x})`,
    rust`(${some} ${random.pick(['*', '/'])} ${x})`,
    rust`(${x} * ${some})`,
  ]);
  return random.pick([made, rust`${some}.checked_sub(${made})`, rust`${type}::as_micros(&${made})`]);
};

const wrapper: Consumer = ({ random }, x, { meant }) => {
  if (isFloat(meant)) return rust`<${primitive(meant)}>::from(${x})`;
  const [type, name] = [primitive(meant), random.pick(['Wrapping', 'Saturating'])];
  const [wrap, sign] = [`std::num::${name}`, random.pick(['+', '-', '*', '^'])];
  return random.pick([
    rust`${wrap}(${x}) ${sign} ${wrap}(100${meant})`,
    rust`${wrap}::<${type}>(100) ${sign} ${wrap}(${x})`,
    rust`${wrap}(${x}) ${sign} ${wrap}(${untyped(random, meant)})`,
    rust`{ let mut y = ${wrap}(100${meant}); y ${sign}= ${x}; y }`,
    rust`std::num::Wrapping(100${meant}) << ${x}`,
    rust`std::num::NonZero::new(${x})`,
    rust`std::num::NonZero::<${type}>::new(${x}).map(|y| y.get())`,
    rust`std::num::NonZero${meant[0]?.toUpperCase() ?? ''}${meant.slice(1)}::new(${x}).map(|y| y.leading_zeros())`,
    rust`std::num::NonZero::<${type}>::MAX | ${x}`,
  ]);
};

/** std has one impl for a few of these targets, and several for the rest. */
const converted: Consumer = ({ random }, x, { meant }) => {
  if (isFloat(meant)) return rust`<${primitive('f64')}>::from(${x})`;
  return random.pick([
    rust`<${primitive(random.pick(['u8', 'i8', 'i64', 'i128', 'f64', 'char']))}>::from(${x})`,
    rust`<${primitive(wholeName(random))} as std::convert::TryFrom<_>>::try_from(${x}).ok()`,
    rust`[${x}].iter().sum::<${primitive(meant)}>()`,
  ]);
};

const transmuted: Consumer = ({ random }, x, { meant }) => {
  const bytes = (Number(meant.slice(1)) || 64) / 8;
  const target = random.pick([rust`[${primitive('u8')}; ${bytes}]`, primitive(`i${bytes * 8}`)]);
  return random.pick([
    rust`unsafe { std::mem::transmute::<${primitive(meant)}, ${target}>(${x}) }`,
    // The target's size has no say in the source's type.
    rust`unsafe { std::mem::transmute::<_, ${primitive(isFloat(meant) ? 'u64' : 'u32')}>(${x}) }`,
  ]);
};

const offset: Consumer = (home, x, { meant }) => {
  const { random } = home;
  const repr: string = random.pick(['C', 'C', 'C, packed(2)', 'C, align(16)', 'Rust']);
  const own = addType(
    home,
    rust`struct §<X> { pub a: bool, pub b: X, pub c: ${primitive(wholeName(random))} }`,
    `#[repr(${repr})]`,
  );
  const at = rust`::std::mem::offset_of!(${own}<${primitive(meant)}>, ${random.pick(['b', 'c'])})`;
  const size = rust`std::mem::size_of_val(&${own} { a: true, b: ${x}, c: 0 })`;
  return isFloat(meant) ? rust`(${at}, ${size})` : random.pick([rust`${at} ^ ${x}`, rust`(${at}, ${size})`]);
};

export const STD_GENERICS: Consumer[] = [duration, wrapper, wrapper, converted, transmuted, offset];
