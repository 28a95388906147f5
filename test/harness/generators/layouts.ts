// Structs and enums with every `repr`, whose fields have niches of each kind.

const LEAVES =
  `u8; u16; u32; u64; i128; f32; bool; char; (); [u8; 3]; [u16; 2]; [bool; 0]; [u32; 0]; &'static u8; &'static str;
  *const u8; *mut [u8]; fn(u8) -> u8; unsafe extern "C" fn(); Box<u8>; std::rc::Rc<str>; std::sync::Arc<u8>; Vec<u8>; String;
  std::ptr::NonNull<u8>; std::num::NonZeroU8; std::num::NonZero<i32>; std::num::NonZero<char>; std::cmp::Ordering;
  std::time::Duration; std::marker::PhantomData<u64>; std::sync::atomic::AtomicBool; std::sync::atomic::AtomicPtr<u8>;
  &'static dyn Send; *const dyn Send; &'static std::path::Path; std::pin::Pin<Box<u8>>; std::num::FpCategory`.split(
    /;\s+(?!\d)/,
  );

const WRAPPERS = ['cell::Cell', 'mem::MaybeUninit', 'mem::ManuallyDrop', 'num::Wrapping', 'cmp::Reverse'];
const DISCRIMINANTS = [-40000, -129, -128, -1, 0, 1, 2, 127, 128, 254, 255, 256, 65535, 65536, 2 ** 31, 2 ** 32];

/** The declarations of the types `T0`, `T1` and so on. Each may hold those before it. */
export function generateTypes(random, count) {
  const declare = (index) => {
    const type = (depth = 2) => {
      const inner = () => type(depth - 1);
      if (depth === 0 || random.chance(0.6))
        return index > 0 && random.chance(0.3) ? `T${random.below(index)}` : random.pick(LEAVES);
      return random.pick([
        () => `Option<${inner()}>`,
        () => `Option<${inner()}>`,
        () => `Result<${inner()}, ${inner()}>`,
        () => `(${inner()}, ${inner()})`,
        () => `[${inner()}; 2]`,
        () => `std::${random.pick(WRAPPERS)}<${inner()}>`,
      ])();
    };
    const fields = (least) => `(${random.times(least + random.below(3), () => type()).join(', ')})`;
    const repr = (...hints) => `#[repr(${random.pick(hints)})]`;
    const variants = (texts) => `enum T${index} { ${texts.map((text, at) => `V${at}${text}`).join(', ')} }`;
    const numbered = (least, most) => {
      const fitting = DISCRIMINANTS.filter((value) => value >= least && value <= most);
      return variants([...new Set(random.times(1 + random.below(3), () => ` = ${random.pick(fitting)}`))]);
    };
    return random.pick([
      () => `${repr('Rust', 'C', 'align(16)')} struct T${index}${fields(0)};`,
      () => `#[repr(transparent)] struct T${index}(${type()}, ());`,
      () => `${repr('Rust', 'C', 'u16', 'align(4)')} ${variants(random.times(random.pick([1, 2, 3]), () => ''))}`,
      () => variants(random.times(random.pick([0, 255, 256, 257]), () => '')),
      () => numbered(-Infinity, Infinity),
      () => `#[repr(u8)] ${numbered(0, 255)}`,
      () => `#[repr(C)] ${numbered(-(2 ** 31), 2 ** 31 - 1)}`,
      () => variants(random.times(1 + random.below(4), () => (random.chance(0.5) ? '' : fields(0)))),
      () => `${repr('C', 'u8', 'C, u16', 'align(8)')} ${variants([fields(1), '', fields(0)])}`,
    ])();
  };
  return Array.from({ length: count }, (_, index) => declare(index));
}
