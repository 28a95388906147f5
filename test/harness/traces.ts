import { generateTraces } from './generators/traces';
import { unmark } from './marks';
import { askRustc } from './oracle';

function faultIn({ names, type, isClean }, trace, { text }) {
  if (trace?.type !== type.name || trace.bits.length !== type.bits) return `it is traced as ${trace?.type}`;
  if (isClean && !trace.bits.every((bit) => /^([01]|!?[abc]\.\d+)$/.test(bit))) return 'it is not traced in full';
  // A run that panicked gives an empty row.
  for (const row of text.match(/\[\d[^\]]*/g) ?? []) {
    const values = row.match(/\d+/g).map(BigInt);
    const wrong = trace.bits.findIndex((bit, position) => {
      const [, inverted, name, index] = /^(!?)(\w+)\.(\d+)$/.exec(bit) ?? [];
      const actual = (values.at(-1) >> BigInt(position)) & 1n;
      if (name) return ((values[names.indexOf(name)] >> BigInt(index)) & 1n) !== (inverted ? 1n - actual : actual);
      return /^[01]$/.test(bit) && BigInt(bit) !== actual;
    });
    if (wrong >= 0) return `bit ${wrong} is not ${trace.bits[wrong]} for ${row}]`;
  }
  return undefined;
}

/** Runs generated functions on random inputs, and holds each traced bit against what they give. */
export async function compareTraces(core, seed, count) {
  const cases = generateTraces(seed, count);
  const answers = await askRustc(cases.map(({ marked }) => unmark(marked).text));
  return cases.map((each, index) => {
    if (answers[index].kind !== 'value') return { verdict: 'rejected' };
    const { text, start, end } = unmark(`fn main() { ${each.marked}; }`);
    const fault = faultIn(each, core.traceAt(text, start, end), answers[index]);
    return { verdict: fault ? 'wrong' : 'agrees', explanation: `${fault}: ${each.marked}` };
  });
}
