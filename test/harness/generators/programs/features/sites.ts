// Where marks stand.
import { attempt, fill, hinted, makersOf, shown } from '../compose';
import { need } from '../scope';
import { INTEGERS } from '../types';

const plain = (scope) => `let v = «${shown(scope)}»;`;

function annotated(scope) {
  const type = scope.random.pick(INTEGERS);
  const [value, text] = [hinted(scope, type), type.text(scope)];
  return scope.random.pick([`let v: ${text} = «${value}»;`, `let v = «${value}»; let w: ${text} = v;`]);
}

const inStdMacro = (scope) => `let v = ${scope.std('vec!')}[«${shown(scope)}»];`;
const formatted = (scope) => `let v = format!("{:?}", «${shown(scope)}»);`;

/** Fills a block and ends it with a mark. */
export function markedBlock(block) {
  const { random } = block;
  fill(block, random.below(3));
  const special = random.chance(0.2) ? makersOf(block, 'marks') : [];
  const usual = random.chance(0.75) ? plain : random.pick([annotated, inStdMacro, formatted]);
  return block.braced(attempt(block, special, () => attempt(block, [usual], () => 'let v = «0»;')));
}

const bodyIn = (module) => markedBlock(module.child('item').child('block'));

function markedConstant(module, keyword, name) {
  const type = module.random.pick(INTEGERS);
  return `${keyword} ${name}: ${type.text(module)} = «${hinted(module.constant(), type)}»;`;
}

/** Makes a site of what `write` adds to a module, which must include `pub fn name()`. */
const site = (write) => (root) => {
  const { program, random } = root;
  const name = program.fresh('site');
  let module = random.pick(program.modules);
  module.add(write(module, name, name.toUpperCase()));
  // Each module passes the call on, since `main` may not see the next.
  for (; module.parent?.parent; module = module.parent)
    module.parent.add(`pub fn ${name}() { ${module.name}::${name}() }`);
  return module.parent ? `self::${module.name}::${name}();` : `${name}();`;
};

function inMacroBody(module, name) {
  const body = bodyIn(module);
  need(!body.includes('$'));
  return `macro_rules! ${name} { () => { ${body} } }\npub fn ${name}() { ${name}!() }`;
}

const inFunction = (module, name) => `pub fn ${name}() ${bodyIn(module)}`;

export const sites = {
  sites: [
    inFunction,
    inFunction,
    inFunction,
    (module, name, upper) =>
      `struct ${upper};\nimpl ${upper} { fn run(&self) ${bodyIn(module)} }\npub fn ${name}() { ${upper}.run() }`,
    (module, name, upper) =>
      `${markedConstant(module, module.random.pick(['const', 'static']), upper)}\npub fn ${name}() { ‹${upper}›; }`,
    (module, name, upper) =>
      `struct ${upper};\nimpl ${upper} { ${markedConstant(module, 'const', 'K')} }\npub fn ${name}() { ‹${upper}::K›; }`,
    inMacroBody,
  ].map(site),
};
