// What is known of std's types and traits beyond their signatures. `isA` in `type.ts` asks it.

const RANGES = 'Range RangeInclusive RangeFrom RangeTo RangeToInclusive RangeFull';
const ERRORS = 'TryFromIntError ParseIntError ParseFloatError TryFromSliceError CharTryFromError TryFromCharError';
const PLAIN = `bool char array tuple Option Result Ordering ${RANGES} #*`;
const WRAPPERS = 'num::NonZero num::Wrapping num::Saturating';
const AUTO = 'marker::* -marker::Copy panic::*';
const STRUCTURAL = 'marker::Copy clone::Clone default::Default cmp::PartialEq cmp::PartialOrd cmp::Ord';
const DERIVABLE = `${STRUCTURAL} cmp::Eq hash::Hash fmt::Debug`;

/**
 * Each fact, and the items that it holds of: the evaluator's own types by name, and the rest by their path below `std`.
 * `ops::*` is all of a module but what has a `-`, and `#*` is any const argument.
 */
export const KNOWN_ITEMS = {
  signed: 'i8 i16 i32 i64 i128 isize',
  unsigned: 'u8 u16 u32 u64 u128 usize',
  pointerSized: 'isize usize',
  /** The numbers whose ranges know their length. */
  exactRange: 'i8 u8 i16 u16 i32 u32 isize usize',
  exactInclusiveRange: 'i8 u8 i16 u16',
  /** With the numbers, what a table of constants is made of. */
  tabular: 'bool char array #*',
  byteAligned: 'i8 u8 array #*',
  range: RANGES,
  text: 'str String',
  heap: 'Vec String',
  unsized: 'str slice',
  borrowed: '& str slice',
  fallible: 'option::Option result::Result',
  /** With the numbers, no crate may add a conversion from one of these to a scalar. */
  builtInData: 'bool char array slice Vec tuple Option Result',
  fieldlessEnum: 'Ordering FpCategory',
  error: `${ERRORS} Infallible`,
  displayed: 'bool char str String Arguments',
  unordered: `${RANGES} FpCategory ${ERRORS}`,
  neverCopy: 'Vec String ParseIntError ParseFloatError Range RangeInclusive RangeFrom',
  neverStep: 'time::Duration',
  neverDefault: '& &mut Result Ordering fn',
  /** Nothing else can be changed through it, unless through its arguments. */
  owning: `${PLAIN} str String slice Vec`,
  /** Its values can be written out as Rust. */
  literal: `${PLAIN} FpCategory & str slice Vec String`,
  /** Held as one number, so it compares and copies as that does. */
  numberWrapper: `${WRAPPERS} time::Duration`,
  transparent: `${WRAPPERS} cell::Cell cell::UnsafeCell mem::MaybeUninit mem::ManuallyDrop pin::Pin
    cmp::Reverse`,
  hidesNiches: 'cell::Cell cell::UnsafeCell mem::MaybeUninit',
  nonNull: 'boxed::Box rc::Rc sync::Arc ptr::NonNull',
  /** They end in their argument, and are unsized if that is. */
  holdsInPlace: `cell::Cell cell::RefCell cell::UnsafeCell mem::ManuallyDrop sync::Mutex sync::RwLock io::BufReader
    io::BufWriter`,
  /** Held as the value that they were made with. Nothing that changes one is run. */
  atomic: ['Bool', 'I8', 'I16', 'I32', 'I64', 'Isize', 'U8', 'U16', 'U32', 'U64', 'Usize']
    .map((held) => `sync::atomic::Atomic${held}`)
    .join(' ') as `sync::atomic::Atomic${string}`,
  cString: 'ffi::CStr',
  derivesDebug: 'ffi::FromBytesWithNulError',
  mutablePointer: '*mut ptr::NonNull sync::atomic::AtomicPtr',
  /** Held as what they lead to. Nothing that could tell that two share it is run. */
  smartPointer: 'boxed::Box rc::Rc sync::Arc',
  /** What a typed `self` may be held in. */
  receiver: 'boxed::Box rc::Rc sync::Arc pin::Pin',
  /** Unsized, with fields that std does not show. */
  opaqueSlice: 'ffi::CStr ffi::OsStr path::Path',
  map: 'collections::HashMap collections::BTreeMap',
  endless: 'Repeat RepeatWith',
  exactChunks: 'ChunksExact RChunksExact',
  /** Iterators that hold their items, and borrow nothing. */
  ownsItems: `Once array:IntoIter vec:IntoIter option:IntoIter result::IntoIter sync::mpsc::IntoIter
    collections::binary_heap::IntoIter collections::linked_list::IntoIter collections::vec_deque::IntoIter
    collections::btree_set::IntoIter collections::btree_map::IntoIter collections::btree_map::IntoKeys
    collections::btree_map::IntoValues collections::hash_set::IntoIter collections::hash_map::IntoIter
    collections::hash_map::IntoKeys collections::hash_map::IntoValues`,
  neverClone: `&mut impl:Iterator Drain SplitN RSplitN slice:IterMut option:IterMut ChunksMut ChunksExactMut RChunksMut
    RChunksExactMut ChunkByMut SplitMut SplitInclusiveMut RSplitMut SplitNMut RSplitNMut`,
  intrinsic: 'arch::*',
  makesAddress: `ptr::null ptr::null_mut ptr::without_provenance ptr::without_provenance_mut
    ptr::with_exposed_provenance ptr::with_exposed_provenance_mut`,
  /** They only view a value in another way. */
  viewing: 'convert::AsRef convert::AsMut',

  marker: 'marker::*',
  /** Traits that the compiler implements. */
  auto: AUTO,
  /** The rules give these to a type whose parts all have them. */
  structural: STRUCTURAL,
  derivable: DERIVABLE,
  comparison: 'cmp::PartialEq cmp::PartialOrd cmp::Ord',
  order: 'cmp::PartialOrd cmp::Ord',
  /** Generic over the other side of the comparison. */
  partial: 'cmp::PartialEq cmp::PartialOrd',
  operator: 'ops::* -ops::Index -ops::IndexMut -ops::Deref -ops::DerefMut',
  iterator: 'iter::Iterator iter::DoubleEndedIterator iter::ExactSizeIterator',
  iterable: 'iter::Iterator iter::IntoIterator',
  collecting: 'iter::FromIterator iter::Extend',
  into: 'convert::Into convert::TryInto',
  /** A reference has these, or not, whatever its target has. */
  ofReference: 'clone::Clone marker::Copy default::Default iter::IntoIterator',
  /** Their impls for std's own types are not in the table of signatures. */
  unlisted: `${AUTO} fmt::* -fmt::Display -fmt::Write hash::Hash cmp::Eq error::* iter::FusedIterator ops::Drop`,
  /** Std gives them to all its number types alike. `Write` is for `Vec<u8>` alone. */
  evenHanded: `marker::* fmt::* -fmt::Write hash::* -hash::Hasher cmp::* clone::* default::* error::* iter::* ops::*
    any::* string::* borrow::* str::* future::*`,
  /** Those that `hasTrait` answers for. */
  ability: `${DERIVABLE} fmt::Display error::Error ops::DerefMut iter::Iterator iter::IntoIterator
    iter::DoubleEndedIterator`,
} as const;

export type Fact = keyof typeof KNOWN_ITEMS;

type Words<Text> = Text extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Text;
export type KnownItem = Words<(typeof KNOWN_ITEMS)[Fact]>;

/** What the rules and the method tables call an item. */
export function shortName(path: string): string {
  return path === 'iter::DoubleEndedIterator' ? 'DoubleEnded' : (path.split('::').at(-1) as string);
}

function membersOf(items: string): Map<string, boolean> {
  const all = items.split(/\s+/).map((item) => [item.replace(/^-/, ''), !item.startsWith('-')] as const);
  return new Map([...all, ...all.map(([path, holds]) => [shortName(path), holds] as const)]);
}

const MEMBERS = new Map(Object.entries(KNOWN_ITEMS).map(([fact, items]) => [fact, membersOf(items)]));

export function isListed(item: string, fact: Fact): boolean {
  const members = MEMBERS.get(fact) as Map<string, boolean>;
  const cut = item.indexOf('::');
  return members.get(item[0] === '#' ? '#*' : item) ?? (cut > 0 && members.has(`${item.slice(0, cut)}::*`));
}

/** The paths of the abilities, by their short names. */
export const TRAIT_PATHS: Readonly<Record<string, string>> = Object.fromEntries(
  KNOWN_ITEMS.ability.split(/\s+/).map((path) => [shortName(path), path]),
);

/** The std types that are understood without their declarations, and how many type parameters they take. */
export const STD_TYPES: ReadonlyMap<string, number> = new Map(
  [
    `string::String cmp::Ordering num::FpCategory num::TryFromIntError num::ParseIntError num::ParseFloatError
    array::TryFromSliceError convert::Infallible`,
    'option::Option vec::Vec ops::Range ops::RangeInclusive ops::RangeFrom',
    'result::Result',
  ].flatMap((paths, arity) => paths.split(/\s+/).map((path) => [path, arity] as const)),
);
