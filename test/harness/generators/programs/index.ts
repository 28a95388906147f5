import { Random } from '../../random';
import { attempt, fill, makersOf } from './compose';
import { BASICS, FEATURES } from './features';
import { markedBlock } from './features/sites';
import { Scope } from './scope';

export const EDITIONS = [2015, 2018, 2021, 2024];

/** Each program draws on a few features only, so that it is short and they meet often. */
function generateProgram(random, edition) {
  let serial = 0;
  const drawn = random.times(2 + random.below(2), () => random.pick(FEATURES)).flat();
  const program = {
    random,
    edition,
    // Twice, so that the basics do not crowd them out.
    features: [...BASICS, ...drawn, ...drawn],
    depth: 0,
    /** The modules that `main` can call into. */
    modules: [],
    impls: [],
    derefs: [],
    aliased: new Set(),
    fresh: (stem) => `${stem}${serial++}`,
  };
  const root = (program.root = Object.assign(new Scope(program, 'module'), { path: 'crate' }));
  program.modules.push(root);
  fill(root, 3 + random.below(4));
  const calls = random.times(random.below(3), () => attempt(root, makersOf(root, 'sites'), () => ''));
  const main = root.child('item').child('block');
  main.lines.push(...calls);
  const hasOwnMark = !calls.some(Boolean) || random.chance(0.5);
  root.add(`fn main() ${hasOwnMark ? markedBlock(main) : main.braced()}`);
  return { edition, source: root.text() };
}

export function generatePrograms(seed, count, edition) {
  const random = new Random(seed);
  return random.times(count, () => generateProgram(random, edition));
}
