import { Chains } from './generators/chains';
import { Expressions } from './generators/expressions';
import { judge } from './judge';
import { askRustc } from './oracle';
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
  return expressions.map((expression, index) => ({
    expression,
    ...judge(() => core.evaluate(expression), answers[index]),
  }));
}

export function generate(family, seed, count) {
  const random = new Random(seed);
  return random.times(count, FAMILIES[family](random));
}

export function explain({ expression, ours, theirs }) {
  return `${expression}\n    ours:  ${JSON.stringify(ours)}\n    rustc: ${JSON.stringify(theirs)}`;
}
