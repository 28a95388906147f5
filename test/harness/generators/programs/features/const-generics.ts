// A type with a const parameter, whose impls differ by its argument.
import { define, emit, implement } from '../compose';
import { pathTo, pickKind } from '../paths';

// The third of each is another way to write one of the first two. None is a limit, which `type_name` would call `MAX`.
const ARGUMENTS = Object.entries({
  bool: ['true', 'false', '{ 1 > 2 }'],
  char: ["'a'", "'b'", "'\\x62'"],
  i8: ['-1', '1', '{ 3 - 2 }'],
  u8: ['200', '2', '0x2'],
  usize: ['0', '3', '{ 1 + 2 }'],
});

function defineGeneric(scope) {
  const { random, program } = scope;
  const [primitive, values] = random.pick(ARGUMENTS);
  const letter = random.pick(['N', 'B']);
  const parameter = `const ${letter}: ${scope.std(`primitive::${primitive}`)}`;
  const generic = { kind: 'generic', primitive, values };
  define(scope, ['G', 'H'], generic, (name) => [`struct ${name}<${parameter}>;`, '#[derive(Debug)]']);
  const name = pathTo(scope, generic);
  const constant = (prefix) => `${prefix}const V: i16 = ${random.below(100)};`;
  const each = (write) => values.slice(0, 2).forEach((value) => implement(scope, () => write(`${name}<${value}>`)));
  random.oneOf(
    () => each((type) => `impl ${type} { ${constant('pub ')} }`),
    () => emit(scope, `impl<${parameter}> ${name}<${letter}> { pub const V: i16 = ${letter} as i16; }`),
    () => {
      const traitName = program.fresh('HasV');
      generic.trait = define(scope, [traitName], { kind: 'marker' }, () => `trait ${traitName} { ${constant('')} }`);
      each((type) => `impl ${traitName} for ${type} { ${random.pick(['', constant('')])} }`);
    },
  );
}

function instance(scope) {
  const { path, entity } = pickKind(scope, 'generic');
  return { ...entity, path, value: scope.random.pick(entity.values) };
}

function member(scope) {
  const { path, value, trait } = instance(scope);
  const type = `${path}::<${value}>`;
  if (!trait) return `${type}::V`;
  return scope.random.chance(0.5)
    ? `<${type} as ${pathTo(scope, trait)}>::V`
    : `({ use ${pathTo(scope, trait, true)} as _; ${type}::V })`;
}

function markedArgument(scope) {
  const { path, value, primitive } = instance(scope);
  const name = scope.program.fresh('ARG');
  return `const ${name}: std::primitive::${primitive} = ${value}; let _ = ${path}::<«${name}»>; ‹${name}›;`;
}

export const constGenerics = {
  items: [defineGeneric, defineGeneric],
  constInts: [member, member],
  values: [
    (scope) => {
      const { path, value } = instance(scope);
      return `${path}::<${value}>`;
    },
  ],
  marks: [markedArgument],
};
