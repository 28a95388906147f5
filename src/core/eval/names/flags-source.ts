// What `bitflags!` comes to, as far as values go. A function without a body is run by `run/flags.ts`, since it needs
// the list of flags, or differs between releases.

/** How a flags type holds its bits: the fields that lead to them, and the value that has some. */
interface Holder {
  readonly field: string;
  readonly of: (bits: string) => string;
}

const NAMED: Holder = { field: 'bits', of: (bits) => `Self { bits: ${bits} }` };
const BARE: Holder = { field: '0', of: (bits) => `Self { 0: ${bits} }` };
const INTERNAL: Holder = { field: '0.bits', of: (bits) => BARE.of(`$crate::InternalBitFlags { bits: ${bits} }`) };

const OPERATORS = [
  ['BitOr', 'bitor', 'union', 'insert', '|'],
  ['BitAnd', 'bitand', 'intersection', '', '&'],
  ['BitXor', 'bitxor', 'symmetric_difference', 'toggle', '^'],
  ['Sub', 'sub', 'difference', 'remove', '& !'],
] as const;

function operators(holder: Holder): string {
  const { field, of } = holder;
  return OPERATORS.map(([trait, method, pure, inPlace, operator]) => {
    const bits = `self.${field} ${operator} other.${field}`;
    const assigned =
      holder === INTERNAL && trait === 'Sub' ? `$crate::subtracted(self.${field}, other.${field})` : bits;
    return `
      impl $F {
        pub const fn ${pure}(self, other: Self) -> Self { ${of(bits)} }
        ${inPlace && `pub fn ${inPlace}(&mut self, other: Self) { self.${field} = ${bits}; }`}
      }
      impl ::core::ops::${trait} for $F { type Output = Self; fn ${method}(self, other: Self) -> Self { ${of(bits)} } }
      impl ::core::ops::${trait}Assign for $F { fn ${method}_assign(&mut self, other: Self) { self.${field} = ${assigned}; } }`;
  }).join('');
}

function inEveryVersion(holder: Holder): string {
  const { field, of } = holder;
  const [own, other] = [`self.${field}`, `other.${field}`];
  return `
    impl $F {
      $( $(#[$($attribute)*])* pub const $Flag: Self = ${of('$value')}; )*
      pub const fn empty() -> Self { ${of('0')} }
      pub const fn all() -> Self {
        let mut all: $T = 0;
        $( $(#[$($attribute)*])* { all |= $crate::flag_bits!($T, $Flag, $value); } )*
        ${of('all')}
      }
      pub const fn bits(&self) -> $T { ${own} }
      pub const fn is_empty(&self) -> bool { ${own} == 0 }
      pub const fn is_all(&self) -> bool { $crate::is_all(${own}, Self::all().${field}) }
      pub const fn intersects(&self, other: Self) -> bool { ${own} & ${other} != 0 }
      pub const fn contains(&self, other: Self) -> bool { ${own} & ${other} == ${other} }
      pub fn set(&mut self, other: Self, on: bool) { if on { ${own} |= ${other} } else { ${own} &= !${other} } }
      pub const fn from_bits_truncate(bits: $T) -> Self { ${of(`$crate::truncated(bits, Self::all().${field})`)} }
      pub const fn from_bits(bits: $T) -> ::core::option::Option<Self> {
        if $crate::is_defined(bits, Self::all().${field}) { ::core::option::Option::Some(${of('bits')}) }
        else { ::core::option::Option::None }
      }
      pub const fn complement(self) -> Self { Self::from_bits_truncate(!${own}) }
    }
    impl ::core::ops::Not for $F { type Output = Self; fn not(self) -> Self { self.complement() } }
    ${operators(holder)}`;
}

function retaining({ of }: Holder): string {
  return `impl $F { pub const fn from_bits_retain(bits: $T) -> Self { ${of('bits')} } }`;
}

const UNCHECKED = `impl $F { pub const unsafe fn from_bits_unchecked(bits: $T) -> Self { ${NAMED.of('bits')} } }`;

/** The trait's own methods are written out, since its crate may be out of sight. */
function inSecondVersion(holder: Holder): string {
  const own = `self.${holder.field}`;
  return `
    ${retaining(holder)}
    impl $F {
      pub fn from_name(name: &str) -> ::core::option::Option<Self> { $crate::flag_named(name, $crate::defined_names(), Self::from_bits_retain) }
      pub const fn iter(&self) -> $crate::Iter<Self> { $crate::iter($crate::pieces(${own}), Self::from_bits_retain) }
      pub const fn iter_names(&self) -> $crate::IterNames<Self> { $crate::iter_names($crate::names(${own}), Self::from_bits_retain) }
    }
    impl ::core::iter::IntoIterator for $F {
      type Item = Self;
      type IntoIter = $crate::Iter<Self>;
      fn into_iter(self) -> $crate::Iter<Self> { Self::iter(&self) }
    }
    impl ::bitflags::Flags for $F {
      const FLAGS: &'static [::bitflags::Flag<Self>] =
        $crate::flag_list($crate::defined_names(), |name, bits| ::bitflags::Flag::new(name, ${holder.of('bits')}));
      type Bits = $T;
      fn bits(&self) -> $T { ${own} }
      fn from_bits_retain(bits: $T) -> Self { ${holder.of('bits')} }
      fn all() -> Self { $F::all() }
      fn known_bits(&self) -> $T { ${own} & $F::all().bits() }
      fn unknown_bits(&self) -> $T { ${own} & !$F::all().bits() }
      fn contains_unknown_bits(&self) -> bool { ${own} & !$F::all().bits() != 0 }
      fn truncate(&mut self) { ${own} &= $F::all().bits(); }
      fn clear(&mut self) { ${own} = 0; }
    }`;
}

const DERIVED = '#[derive(Copy, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]';
const FLAGS = '$( $(#[$($attribute:tt)*])* const $Flag:tt = $value:expr; )*';

function flagsMacro(name: string, struct: string, members: string, rules = ''): string {
  return `#[macro_export] macro_rules! ${name} {
    ($( $(#[$($own:tt)*])* $visibility:vis struct $F:ident: $T:ty { $($flags:tt)* } )*) => { $(
      $(#[$($own)*])* ${struct}
      $crate::${name}! { @members $F, $T, $($flags)* }
    )* };
    (@members $F:ident, $T:ty, ${FLAGS}) => { ${members} };
    ${rules}
  }`;
}

export function flagsSource(): string {
  const named = `${DERIVED} $visibility struct $F { bits: $T }`;
  const implRule = `($(#[$($own:tt)*])* impl $F:ident: $T:ty { ${FLAGS} } $($rest:tt)*) => {
    ${inEveryVersion(BARE)} ${inSecondVersion(BARE)}
    $crate::flags_2! { $($rest)* }
  };`;
  const internal = '$visibility struct $F($crate::InternalBitFlags<$T>);';
  return `
    #[macro_export] macro_rules! flag_bits {
      ($T:ty, _, $value:expr) => {{ let unnamed: $T = $value; unnamed }};
      ($T:ty, $Flag:ident, $value:expr) => { Self::bits(&Self::$Flag) };
    }
    ${flagsMacro('flags_1', named, inEveryVersion(NAMED) + UNCHECKED)}
    ${flagsMacro('flags_2', internal, inEveryVersion(INTERNAL) + inSecondVersion(INTERNAL), implRule)}
    ${flagsMacro('flags_either', named, inEveryVersion(NAMED) + UNCHECKED + retaining(NAMED))}

    pub const fn truncated<T>(bits: T, all: T) -> T;
    pub const fn is_defined<T>(bits: T, all: T) -> bool;
    pub const fn is_all<T>(bits: T, all: T) -> bool;
    pub fn subtracted<T>(bits: T, other: T) -> T;
    pub fn pieces<T>(bits: T) -> Vec<T>;
    pub fn names<T>(bits: T) -> Vec<(&'static str, T)>;
    pub const fn defined_names<T>() -> Vec<(&'static str, T)>;

    ${DERIVED} #[derive(Default)] #[repr(transparent)]
    pub struct InternalBitFlags<T> { pub bits: T }
    impl<T: Copy> InternalBitFlags<T> {
      pub const fn bits(&self) -> T { self.bits }
      pub fn bits_mut(&mut self) -> &mut T { &mut self.bits }
    }

    pub struct Iter<B>(std::vec::IntoIter<B>);
    impl<B> Iterator for Iter<B> { type Item = B; fn next(&mut self) -> Option<B> { self.0.next() } }
    pub fn iter<T, B>(pieces: Vec<T>, flag: fn(T) -> B) -> Iter<B> {
      Iter(pieces.into_iter().map(flag).collect::<Vec<_>>().into_iter())
    }

    pub struct IterNames<B>(std::vec::IntoIter<(&'static str, B)>);
    impl<B> Iterator for IterNames<B> { type Item = (&'static str, B); fn next(&mut self) -> Option<Self::Item> { self.0.next() } }
    pub fn iter_names<T, B>(names: Vec<(&'static str, T)>, flag: fn(T) -> B) -> IterNames<B> {
      IterNames(names.into_iter().map(|(name, bits)| (name, flag(bits))).collect::<Vec<_>>().into_iter())
    }

    pub const fn flag_list<T, B>(names: Vec<(&'static str, T)>, flag: fn(&'static str, T) -> B) -> &'static [B] {
      &names.into_iter().map(|(name, bits)| flag(name, bits)).collect::<Vec<_>>()
    }

    pub fn flag_named<T, B>(name: &str, names: Vec<(&'static str, T)>, flag: fn(T) -> B) -> Option<B> {
      names.into_iter().find(|each| each.0 == name && !name.is_empty()).map(|each| flag(each.1))
    }`;
}
