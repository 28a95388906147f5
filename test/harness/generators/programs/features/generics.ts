// Marks on and around an unsuffixed literal that flows through generic code into something that decides its type.
import { attempt } from '../compose';
import { candidates, type Consumer, untyped } from '../numbers';
import { type Code, type Part, type Place, rust } from '../templates';
import { inGenericBody } from './generic-bodies';
import { OPERATOR_IMPLS } from './generic-operators';
import { PASSAGES } from './generic-passages';
import { STD_GENERICS } from './generic-std';
import { OWN_TRAITS } from './generic-traits';

/** Nothing decides, so the literal falls back. */
const unconstrained: Consumer = (_, x) => rust`${x}`;

/** Where the items go. Only the modules that `main` can call into are still open to additions. */
function homeOf(block: Place): Place {
  const { module, program, random } = block;
  return random.pick([block, program.root, program.modules.includes(module) ? module : block]);
}

function marked(block: Place, consumers: Consumer[]): string {
  const { random } = block;
  const types = candidates(random);
  const literal = untyped(random, types.meant);
  const passed = (x: Part): Part => (random.chance(0.35) ? passed(random.pick(PASSAGES)(homeOf(block), x)) : x);
  const consumer: Consumer = random.chance(0.05) ? unconstrained : random.pick(consumers);
  const consumed = (x: Part): Code => consumer(homeOf(block), passed(x), types);
  const statements: Code = random.oneOf(
    () => rust`let v = ${consumed(`«${literal}»`)};`,
    () => rust`let v = «${consumed(literal)}»;`,
    () => rust`let v = «${consumed(literal)}»;`,
    () => rust`let z = «${literal}»; let v = ${consumed('z')};`,
    () => rust`let z = ${passed(literal)}; let v = «${consumed('z')}»;`,
    () => rust`let z = ${literal}; let w = «${passed('z')}»; let v = ${consumed('w')};`,
  );
  return statements(block);
}

function feature(consumers: Consumer[]) {
  const mark = (block: Place) => (block.random.chance(0.12) ? inGenericBody(block) : marked(block, consumers));
  const site = (root: Place) => {
    const name = root.program.fresh('generic');
    const block = root.child('item').child('block');
    root.add(`fn ${name}() ${block.braced(attempt(block, [mark], () => 'let v = «0»;'))}`);
    return `${name}();`;
  };
  return { marks: [mark], sites: [site, site, site, site] };
}

export const genericTraits = feature(OWN_TRAITS);
export const genericOperators = feature(OPERATOR_IMPLS);
export const genericStd = feature(STD_GENERICS);
