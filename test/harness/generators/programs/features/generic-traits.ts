// The program's own traits: which impl is meant decides a literal's type, and the type decides which impl runs.
import { type Consumer, forEachType, untyped } from '../numbers';
import { addBounded, addFunction, addImpl, addTrait, addType, primitive, rust } from '../templates';

const METHODS = ['id', 'id', 'count', 'len', 'count_ones', 'abs'];
const WORD = primitive('u64');

/** Defaults and overrides, reached through a bound, a supertrait, a blanket impl, `impl Trait` or `dyn`. */
const methods: Consumer = (home, x, types) => {
  const { random } = home;
  const name: string = random.pick(METHODS);
  // A call by a name that two traits in scope share would be ambiguous.
  const twice = home.program.fresh('twice');
  const provided = rust`fn ${twice}(&self) -> ${WORD} { self.${name}() * 2 }`;
  const trait = addTrait(home, rust`trait § { fn ${name}(&self) -> ${WORD} { 101 } ${provided} }`);
  forEachType(home, types, (type, tag) => {
    const own = rust`fn ${name}(&self) -> ${WORD} { ${tag} ^ *self as ${WORD} >> 1 }`;
    const other = random.chance(0.3) ? rust`fn ${twice}(&self) -> ${WORD} { ${tag} }` : '';
    addImpl(home, rust`impl ${trait} for ${type} { ${random.chance(0.7) ? own : ''} ${other} }`);
  });
  const call: string = random.pick([name, twice]);
  // In 2015, `dyn ::T` is a path.
  const object = rust`dyn (${trait})`;
  const taking = (type: typeof trait) => addFunction(home, rust`fn §(x: ${type}) -> ${WORD} { x.${call}() }`);
  return random.oneOf(
    () => rust`${trait}::${call}(&${x})`,
    () => rust`${x}.${twice}()`,
    () => rust`${addBounded(home, trait, WORD, `x.${call}()`)}(${x})`,
    () => rust`${taking(rust`impl ${trait}`)}(${x})`,
    () => rust`${taking(rust`&${object}`)}(&${x})`,
    () => rust`{ let y: Box<${object}> = Box::new(${x}); y.${twice}() }`,
    () => rust`${trait}::${call}(&${addBounded(home, trait, rust`impl ${trait}`, 'x')}(${x}))`,
    () => {
      const sub = addTrait(home, rust`trait §: ${trait} { fn more(&self) -> ${WORD} { self.${call}() / 3 } }`);
      addImpl(home, rust`impl<X: ${trait}> ${sub} for X {}`);
      return rust`${addBounded(home, sub, WORD, `x.more() ^ x.${name}()`)}(${x})`;
    },
    () => {
      const [target, value] = random.pick([
        [rust`(X,)`, rust`(${x},)`],
        [rust`[X; 1]`, rust`[${x}]`],
        [rust`&X`, rust`&${x}`],
      ]);
      addImpl(
        home,
        rust`impl<X> ${trait} for ${target} where X: ${trait} { fn ${name}(&self) -> ${WORD} { std::mem::size_of::<X>() as _ } }`,
      );
      return rust`${trait}::${call}(&${value})`;
    },
  );
};

/** Associated types and constants, read through `Self`, a parameter or a projection. */
const associated: Consumer = (home, x, types) => {
  const { random } = home;
  const members = rust`type Out: std::fmt::Debug; const N: ${WORD} = 7; const MAX: Self::Out;`;
  const trait = addTrait(
    home,
    rust`trait §: Sized { ${members} fn out(self) -> (Self::Out, ${WORD}) { (<Self>::MAX, Self::N) } }`,
  );
  forEachType(home, types, (type, tag, out) => {
    const constant = random.chance(0.5)
      ? rust`const N: ${WORD} = ${tag} + std::mem::size_of::<Self>() as ${WORD};`
      : '';
    const item = random.chance(0.2)
      ? rust`type Out = Self; const MAX: Self = Self::MAX;`
      : rust`type Out = ${out}; const MAX: Self::Out = !${tag};`;
    addImpl(home, rust`impl ${trait} for ${type} { ${item} ${constant} }`);
  });
  const meant = primitive(types.meant);
  return random.oneOf(
    () => rust`${trait}::out(${x})`,
    () => rust`${addBounded(home, trait, rust`(X::Out, ${WORD})`, rust`(X::MAX, <X as ${trait}>::N)`)}(${x})`,
    () => rust`(${trait}::out(${x}), <${meant} as ${trait}>::MAX, <${meant} as ${trait}>::N)`,
    () => {
      const type = addType(home, rust`struct §<X: ${trait}>(pub X, pub X::Out);`);
      addImpl(
        home,
        rust`impl<X: ${trait}> ${type}<X> { pub const N: ${WORD} = X::N + 1; pub fn of(x: X) -> ${WORD} { Self::N } }`,
      );
      return rust`${type}::of(${x})`;
    },
  );
};

/** The literal has the type that a projection comes to. */
const projected: Consumer = (home, x, { meant }) => {
  const trait = addTrait(home, rust`trait § { type Out; }`);
  addImpl(home, rust`impl ${trait} for bool { type Out = ${primitive(meant)}; }`);
  addImpl(home, rust`impl ${trait} for char { type Out = ${primitive('i16')}; }`);
  addImpl(home, rust`impl<X: ${trait}> ${trait} for (X,) { type Out = X::Out; }`);
  const [key, value]: [string, string] = home.random.pick([
    ['bool', 'true'],
    ['(bool,)', '(true,)'],
  ]);
  return home.random.oneOf(
    () => rust`{ let y: <${key} as ${trait}>::Out = ${x}; y }`,
    () => rust`${addFunction(home, rust`fn §<X: ${trait}>(y: X::Out, _: X) -> X::Out { y }`)}(${x}, ${value})`,
    () => rust`${addFunction(home, rust`fn §<X: ${trait}<Out = Y>, Y>(y: Y) -> Y { y }`)}::<${key}, _>(${x})`,
    () => rust`${addType(home, rust`struct §<X: ${trait}>(pub X, pub X::Out);`)}(${value}, ${x}).1`,
    () => rust`{ let y: ${addType(home, rust`type §<X> = <X as ${trait}>::Out;`)}<${key}> = ${x}; y }`,
  );
};

/** One type with an impl for each argument of a trait. */
const parameterised: Consumer = (home, x, types) => {
  const put = home.program.fresh('put');
  const trait = addTrait(home, rust`trait §<X = bool> { type Out; fn ${put}(&self, x: X) -> Self::Out; }`);
  forEachType(home, types, (type, tag, out) =>
    addImpl(
      home,
      rust`impl ${trait}<${type}> for char { type Out = ${out}; fn ${put}(&self, x: ${type}) -> ${out} { x as ${out} ^ ${tag} } }`,
    ),
  );
  return home.random.oneOf(
    () => rust`'a'.${put}(${x})`,
    () => rust`${trait}::${put}(&'a', ${x})`,
    () => rust`${addFunction(home, rust`fn §<X, Y: ${trait}<X>>(y: Y, x: X) -> Y::Out { y.${put}(x) }`)}('a', ${x})`,
  );
};

/** Inherent impls for some arguments of a type only, defaults of parameters, and parameters that two values share. */
const instantiated: Consumer = (home, x, { meant }) => {
  const type = primitive(meant);
  const holder = addType(home, rust`struct §<X = ${type}> { pub a: X }`);
  return home.random.oneOf(
    () => {
      addImpl(
        home,
        rust`impl ${holder}<${type}> { pub fn get(self) -> ${type} { self.a } pub fn new(a: ${type}) -> Self { Self { a } } }`,
      );
      return home.random.pick([rust`(${holder} { a: ${x} }).get()`, rust`${holder}::new(${x}).a`]);
    },
    () => rust`{ let y: ${holder} = ${holder} { a: ${x} }; y.a }`,
    // In an expression the default does not apply.
    () => rust`(${holder} { a: ${x} }).a`,
    () => rust`[${holder} { a: ${x} }, ${holder}::<${type}> { a: ${untyped(home.random, meant)} }][0].a`,
    () =>
      rust`${addBounded(home, rust`Fn(${type}) -> ${type}`, type, rust`x(3 as ${type})`)}(|y| ${home.random.pick([x, rust`y + ${x}`])})`,
  );
};

export const OWN_TRAITS: Consumer[] = [methods, methods, associated, projected, parameterised, instantiated];
