// Generic code that gives back a value of the type that it was given, so that inference has to see through it.
import {
  addBounded,
  addFunction,
  addImpl,
  addTrait,
  addType,
  type Code,
  type Part,
  type Place,
  rust,
} from '../templates';

type Passage = (home: Place, x: Part) => Code;

function throughStruct(home: Place, x: Part): Code {
  const type = addType(home, rust`struct §<X>(pub X);`);
  return home.random.oneOf(
    () => rust`${type}(${x}).0`,
    () => {
      const members = rust`pub fn new(x: X) -> Self { Self(x) } pub fn get(&self) -> X { self.0 }`;
      addImpl(home, rust`impl<X: @marker::Copy> ${type}<X> { ${members} }`);
      return rust`${type}::new(${x}).get()`;
    },
    () => {
      addImpl(
        home,
        rust`impl<X> std::ops::Deref for ${type}<X> { type Target = X; fn deref(&self) -> &X { &self.0 } }`,
      );
      return rust`(*${type}(${x}))`;
    },
    () => {
      addImpl(home, rust`impl<X> @convert::From<X> for ${type}<X> { fn from(x: X) -> Self { Self(x) } }`);
      return rust`${type}::from(${x}).0`;
    },
    () => {
      const next = rust`fn next(&mut self) -> @option::Option<X> { @option::Option::Some(self.0) }`;
      addImpl(home, rust`impl<X: @marker::Copy> @iter::Iterator for ${type}<X> { type Item = X; ${next} }`);
      return rust`${type}(${x}).${home.random.pick(['next()', 'nth(2)', 'take(3).last()'])}.unwrap()`;
    },
  );
}

function throughEnum(home: Place, x: Part): Code {
  const type = addType(home, rust`enum §<X, Y = bool> { Some(X), None(Y) }`);
  return rust`(match ${type}::Some(${x}) { ${type}::Some(x) => x, ${type}::None(()) => ::std::unreachable!() })`;
}

function throughBlanket(home: Place, x: Part): Code {
  const trait = addTrait(home, rust`trait § { type Out; fn pass(self) -> Self::Out; }`);
  addImpl(home, rust`impl<X> ${trait} for X { type Out = X; fn pass(self) -> X { self } }`);
  return rust`${trait}::pass(${x})`;
}

function throughFunction(home: Place, x: Part): Code {
  const [definition, call]: [Code, (path: Code) => Code] = home.random.pick([
    [rust`const fn §<X>(x: X) -> X { x }`, (f: Code) => rust`${f}(${x})`],
    [rust`fn §<X: @clone::Clone>(x: &X) -> X { x.clone() }`, (f: Code) => rust`${f}(&${x})`],
    [rust`fn §<X, Y>(x: X, f: impl Fn(X) -> Y) -> Y { f(x) }`, (f: Code) => rust`${f}(${x}, |y| y)`],
    [rust`fn §<X, F>(f: F) -> X where F: FnOnce() -> X { f() }`, (f: Code) => rust`${f}(|| ${x})`],
    [rust`fn §<X: Copy>(x: X) -> impl Fn() -> X { move || x }`, (f: Code) => rust`${f}(${x})()`],
    [rust`fn §<X>(f: &dyn Fn() -> X) -> X { f() }`, (f: Code) => rust`${f}(&|| ${x})`],
    [
      rust`fn §<X: IntoIterator>(x: X) -> X::Item { x.into_iter().last().unwrap() }`,
      (f: Code) => rust`${f}(@option::Option::Some(${x}))`,
    ],
    [
      rust`fn §<X>(x: X) -> impl Iterator<Item = X> { std::iter::once(x) }`,
      (f: Code) => rust`${f}(${x}).next().unwrap()`,
    ],
    [
      rust`fn §<X>(x: @option::Option<X>) -> @option::Option<(X,)> { @option::Option::Some((x?,)) }`,
      (f: Code) => rust`${f}(@option::Option::Some(${x})).unwrap().0`,
    ],
  ]);
  return call(addFunction(home, definition));
}

function throughBound(home: Place, x: Part): Code {
  const [bound, body]: [Code, Code] = home.random.pick([
    [rust`Copy + std::ops::Add<Output = X>`, rust`x + x`],
    [rust`@default::Default + PartialOrd`, rust`if x > X::default() { x } else { X::default() }`],
  ]);
  return rust`${addBounded(home, bound, rust`X`, body)}(${x})`;
}

const throughStd: Passage = ({ random }, x) => rust`std::num::${random.pick(['Wrapping', 'Saturating'])}(${x}).0`;

export const PASSAGES: Passage[] = [
  ...[throughStruct, throughStruct, throughFunction, throughFunction, throughFunction],
  ...[throughEnum, throughBlanket, throughBound, throughStd],
];
