// std's traits, written for the program's types with number types as their arguments.
import { type Consumer, forEachType } from '../numbers';
import { addBounded, addFunction, addImpl, addType, type Place, primitive, rust } from '../templates';

const OPERATORS = Object.entries({ Add: '+', Sub: '-', Mul: '*', Rem: '%', BitXor: '^', Shl: '<<' });
const WORD = primitive('i64');

const addWord = (home: Place) => addType(home, rust`struct §(pub ${WORD});`);

const binary: Consumer = (home, x, types) => {
  const { random } = home;
  const [name, sign]: [string, string] = random.pick(OPERATORS);
  const [own, method] = [addWord(home), name.toLowerCase()];
  const form: string = random.pick(['right', 'right', 'left', 'borrowed', 'assign', 'bound']);
  forEachType(home, types, (type, tag, out) => {
    const rest = (other: typeof type, a: string, b: string) =>
      rust`{ type Output = ${out}; fn ${method}(self, y: ${other}) -> ${out} { ${a}.0 as ${out} ^ ${b} as ${out} ^ ${tag} } }`;
    const assign = rust`{ fn ${method}_assign(&mut self, y: ${type}) { self.0 ^= y as ${WORD} ^ ${tag} } }`;
    if (form === 'left') addImpl(home, rust`impl std::ops::${name}<${own}> for ${type} ${rest(own, 'y', 'self')}`);
    else if (form === 'assign') addImpl(home, rust`impl std::ops::${name}Assign<${type}> for ${own} ${assign}`);
    else
      addImpl(
        home,
        rust`impl std::ops::${name}<${type}> for ${form === 'borrowed' ? '&' : ''}${own} ${rest(type, 'self', 'y')}`,
      );
  });
  if (form === 'left') return rust`${x} ${sign} ${own}(3)`;
  if (form === 'assign') return rust`{ let mut y = ${own}(3); y ${sign}= ${x}; y.0 }`;
  if (form !== 'bound') return rust`${form === 'borrowed' ? '&' : ''}${own}(3) ${sign} ${x}`;
  const apply = addFunction(home, rust`fn §<X: std::ops::${name}<Y>, Y>(x: X, y: Y) -> X::Output { x ${sign} y }`);
  return rust`${apply}(${own}(3), ${x})`;
};

const unary: Consumer = (home, x, types) => {
  const [name, sign]: [string, string] = home.random.pick([
    ['Neg', '-'],
    ['Not', '!'],
  ]);
  const own = addType(home, rust`struct §<X>(pub X);`);
  forEachType(home, types, (type, tag, out) =>
    addImpl(
      home,
      rust`impl std::ops::${name} for ${own}<${type}> { type Output = ${out}; fn ${name.toLowerCase()}(self) -> ${out} { self.0 as ${out} ^ ${tag} } }`,
    ),
  );
  return rust`${sign}${own}(${x})`;
};

/** Indexing looks through `Deref`, which the other operators do not. */
function perhapsBehindDeref(home: Place, own: ReturnType<typeof addWord>) {
  if (home.random.chance(0.7)) return rust`${own}(3)`;
  const outer = addType(home, rust`struct §<X>(pub X);`);
  addImpl(
    home,
    rust`impl<X> std::ops::Deref for ${outer}<X> { type Target = X; fn deref(&self) -> &Self::Target { &self.0 } }`,
  );
  return rust`${outer}(${own}(3))`;
}

const index: Consumer = (home, x, types) => {
  const own = addWord(home);
  forEachType(home, types, (type, tag, out) =>
    addImpl(
      home,
      rust`impl std::ops::Index<${type}> for ${own} { type Output = ${out}; fn index(&self, y: ${type}) -> &${out} { if y > 50 as ${type} { &${tag} } else { &!0 } } }`,
    ),
  );
  return rust`${perhapsBehindDeref(home, own)}[${x}]`;
};

const comparison: Consumer = (home, x, types) => {
  const own = addWord(home);
  forEachType(home, types, (type, tag) => {
    const order = rust`fn partial_cmp(&self, y: &${type}) -> @option::Option<std::cmp::Ordering> { y.partial_cmp(&(${tag} as ${type})) }`;
    addImpl(
      home,
      rust`impl PartialEq<${type}> for ${own} { fn eq(&self, y: &${type}) -> bool { *y > ${tag} as ${type} } }`,
    );
    addImpl(home, rust`impl PartialOrd<${type}> for ${own} { ${order} }`);
  });
  const sign: string = home.random.pick(['==', '!=', '<', '>=']);
  return home.random.pick([rust`${own}(3) ${sign} ${x}`, rust`&${own}(3) ${sign} &${x}`, rust`[${own}(3)] == [${x}]`]);
};

const conversion: Consumer = (home, x, types) => {
  const own = addWord(home);
  forEachType(home, types, (type, tag) =>
    addImpl(home, rust`impl From<${type}> for ${own} { fn from(y: ${type}) -> Self { Self(y as ${WORD} ^ ${tag}) } }`),
  );
  const fail = rust`Err::<(), _>(${x})?; @result::Result::Ok(0)`;
  return home.random.oneOf(
    () => rust`${own}::from(${x}).0`,
    () => rust`{ let y: ${own} = ${x}.into(); y.0 }`,
    () => rust`${addBounded(home, rust`Into<${own}>`, WORD, 'x.into().0')}(${x})`,
    () => rust`<${own} as std::convert::TryFrom<_>>::try_from(${x}).ok().map(|y| y.0)`,
    () => rust`@option::Option::Some(${x}).map(${own}::from).unwrap().0`,
    () => rust`(|| -> Result<${WORD}, ${own}> { ${fail} })().unwrap_or_else(|y| y.0)`,
  );
};

const fallible: Consumer = (home, x, types) => {
  const own = addWord(home);
  forEachType(home, types, (type, tag, out) => {
    const body = rust`if y > 50 as ${type} { Err(!${tag}) } else { @result::Result::Ok(Self(y as _)) }`;
    addImpl(
      home,
      rust`impl std::convert::TryFrom<${type}> for ${own} { type Error = ${out}; fn try_from(y: ${type}) -> Result<Self, Self::Error> { ${body} } }`,
    );
  });
  return home.random.pick([
    rust`<${own} as std::convert::TryFrom<_>>::try_from(${x}).map(|y| y.0)`,
    rust`std::convert::TryInto::<${own}>::try_into(${x}).map(|y| y.0)`,
  ]);
};

/** `Clone`, `Default` and `Iterator` that do more than a derive would, called from generic code. */
const written: Consumer = (home, x, { meant }) => {
  const type = primitive(meant);
  const own = addType(home, rust`struct §<X>(pub X);`);
  const step = rust`self.0 /= 4 as ${type}; if self.0 > 1 as ${type} { @option::Option::Some(self.0) } else { @option::Option::None }`;
  addImpl(home, rust`impl Clone for ${own}<${type}> { fn clone(&self) -> Self { Self(self.0 / 2 as ${type}) } }`);
  addImpl(home, rust`impl @default::Default for ${own}<${type}> { fn default() -> Self { Self(9 as _) } }`);
  addImpl(
    home,
    rust`impl Iterator for ${own}<${type}> { type Item = ${type}; fn next(&mut self) -> @option::Option<${type}> { ${step} } }`,
  );
  return home.random.oneOf(
    () => rust`${addBounded(home, 'Clone', rust`X`, '(x, 0).clone().0.clone()')}(${own}(${x})).0`,
    () => rust`std::mem::take(&mut ${own}(${x})).0`,
    () => rust`[${own}(${x}), <_ as @default::Default>::default()].map(|y| y.0)`,
    () => rust`${own}(${x}).${home.random.pick(['last()', 'count()', 'skip(1).next()', 'fold(0, |n, _| n + 1)'])}`,
    () => rust`{ let mut n = ${x}; for y in ${own}(99 as ${type}) { n = y } n }`,
  );
};

export const OPERATOR_IMPLS: Consumer[] = [
  binary,
  binary,
  binary,
  unary,
  index,
  comparison,
  conversion,
  conversion,
  fallible,
  written,
];
