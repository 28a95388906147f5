import { Chains } from './generators/chains';
import { Expressions } from './generators/expressions';
import { askRustc, verdict } from './oracle';
import { Random } from './random';

/** Each family makes a generator of expressions from a seeded source of randomness. */
export const FAMILIES = {
  typed: (random) => {
    const values = new Expressions(random);
    return () => values.of(values.scalar(), random.below(4));
  },
  faulty: (random) => {
    const values = new Expressions(random, 0.04);
    return () => values.of(values.scalar(), 1 + random.below(3), random.chance(0.3));
  },
  methods: (random) => {
    const chains = new Chains(random);
    return () => chains.scalarCall();
  },
  pipelines: (random) => {
    const chains = new Chains(random);
    return () => chains.pipeline();
  },
};

export async function compareWithRustc(core, expressions) {
  const answers = await askRustc(expressions);
  return expressions.map((expression, index) => {
    let ours;
    try {
      ours = core.evaluate(expression);
    } catch (error) {
      ours = { kind: 'threw', message: error.stack };
    }
    return { expression, ours, theirs: answers[index], verdict: verdict(ours, answers[index]) };
  });
}

export function generate(family, seed, count) {
  const random = new Random(seed);
  return random.times(count, FAMILIES[family](random));
}

export function explain({ expression, ours, theirs }) {
  return `${expression}\n    ours:  ${JSON.stringify(ours)}\n    rustc: ${JSON.stringify(theirs)}`;
}
