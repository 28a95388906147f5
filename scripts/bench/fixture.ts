import type { Core } from '../../src/core/outcome';
import { Expressions } from '../../test/harness/generators/expressions';
import { Random } from '../../test/harness/random';

/** The same seed gives the same lines, so a shorter file is the start of a longer one. */
export function constantsFile(core: Core, count: number): string {
  const values = new Expressions(new Random(1));
  const lines = ['pub const C0: u32 = u32::MAX >> 4;\n'];
  while (lines.length < count) {
    const expression = String(values.of(values.scalar(), 2));
    // Method calls and `for` are not all allowed in a constant.
    const outcome = /\.[a-z]|\bfor\b|from_/.test(expression) ? undefined : core.evaluate(expression);
    if (outcome?.kind === 'value' && !outcome.caveats)
      lines.push(`pub const C${lines.length}: ${outcome.type} = ${expression};\n`);
  }
  return lines.join('');
}
