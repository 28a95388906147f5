// Marks inside generic code, where a bound decides a literal's type and a value may differ with the instance.
import { isFloat, untyped, wholeName } from '../numbers';
import { addImpl, addTrait, type Code, type Place, primitive, rust } from '../templates';

/** The bound is preferred to the impls that the caller's type has. */
function underBound(block: Place): Code {
  const { random } = block;
  const name: string = random.pick([wholeName(random), wholeName(random), 'f32']);
  const [type, mark] = [primitive(name), `«${untyped(random, name)}»`];
  const [bound, body, argument]: [Code, Code, Code] = random.pick([
    [rust`X: std::ops::BitOr<${primitive('u8')}>`, rust`x | «!0»`, rust`1u8`],
    [rust`X: std::ops::Div<${type}>`, rust`x / ${mark}`, rust`1${name}`],
    [rust`X: PartialOrd<${type}>`, rust`x < ${mark}`, rust`1${name}`],
    [rust`X: From<${type}>`, rust`X::from(${mark})`, rust`1${name}`],
    [rust`${type}: Into<X>`, rust`Into::<X>::into(${mark})`, rust`1${name}`],
    [rust`X: Fn(${type}) -> bool`, rust`x(${mark})`, rust`|_| true`],
    [rust`X: Iterator<Item = ${type}>`, rust`x.last().unwrap_or(${mark})`, rust`std::iter::empty()`],
    [rust`X: std::ops::Deref<Target = ${type}>`, rust`*x == ${mark}`, rust`&1${name}`],
    [rust`X: Extend<${type}>`, rust`{ x }.extend(std::iter::once(${mark}))`, rust`std::vec::Vec::<${type}>::new()`],
    [rust`X: Copy`, isFloat(name) ? rust`(x, ${mark})` : rust`«std::mem::size_of::<X>()»`, rust`1${name}`],
  ]);
  const callee = block.program.fresh('bounded');
  return rust`fn ${callee}<X>(x: X) where ${bound} { let v = ${body}; } ${callee}(${argument});`;
}

/** What a default body reads from `Self` may be overridden. */
function inDefault(block: Place): Code {
  const { program, random } = block;
  const [word, out] = [primitive('u32'), primitive(wholeName(random))];
  // A blanket impl elsewhere would make a shared name ambiguous.
  const [id, take] = [program.fresh('id'), program.fresh('take')];
  const members = rust`const N: ${word} = 1; fn ${id}() -> ${word} { 2 } fn ${take}(_: ${out}) {}`;
  const base = addTrait(block, rust`trait §: Sized { ${members} }`);
  const overrides = [rust`const N: ${word} = 3;`, rust`fn ${id}() -> ${word} { Self::N + 4 }`];
  addImpl(block, rust`impl ${base} for char { ${random.pick(overrides)} }`);
  addImpl(block, rust`impl ${base} for bool {}`);
  const [owner, target] = [random.pick(['Self', 'Self', '<char>', '<bool>']), random.pick(['char', 'bool'])];
  const body = random.pick([
    `«${owner}::N»`,
    `«${owner}::${id}()»`,
    `${owner}::${take}(«!0»)`,
    '«std::mem::size_of::<Self>()»',
  ]);
  const [name, run] = [program.fresh('Runs'), rust`fn run() { let v = ${body}; }`];
  const items = random.pick([
    rust`trait ${name}: ${base} { ${run} } impl ${name} for ${target} {}`,
    rust`trait ${name} { fn run(); } impl<X: ${base}> ${name} for X { ${run} }`,
    rust`trait ${name} { fn run(); } impl ${name} for ${target} { ${run} }`,
  ]);
  return rust`${items} <${target} as ${name}>::run();`;
}

/** The marked items are written out as they are, since a disguise could repeat the mark or cut it apart. */
export const inGenericBody = (block: Place): string =>
  block.random.pick([underBound, underBound, inDefault])(block)(block);
