import { evaluate, expressionSubject, namesIn, namesInScope, typeText } from '../../eval';
import { STEP_BUDGETS } from '../../numbers/limits';
import { isTarget } from '../selection/target';
import type { Site } from './site';

export interface Completion {
  readonly name: string;
  /** The text with the name completed. */
  readonly typed: string;
  /** Its type and value, or what kind of item it is. */
  readonly detail: string;
}

const MOST_COMPLETIONS = 12;

/** Names that begin with the word come first, and those in its own letter case before the others. */
function rankOf(name: string, word: string): number {
  const [lower, wanted] = [name.toLowerCase(), word.toLowerCase()];
  const isPart = word.length > 1 && lower.includes(`_${wanted}`);
  return [name.startsWith(word), lower.startsWith(wanted), isPart].indexOf(true);
}

/** The names that the last word of a text may be the start of. Without any text, the nearest that have a value. */
export function completionsFor(site: Site, typed: string): Completion[] {
  const [, path = '', word = ''] = /(?<![\w.:])((?:[a-z_]\w*::)*)([a-z_]\w*)?$/i.exec(typed.slice(-200)) ?? [];
  if (!path && !word && typed.trim() !== '') return [];
  const { scope, offset } = site;
  const all = path ? namesIn(scope, offset, path.slice(0, -2).split('::')) : namesInScope(scope, offset);
  const found = [...all]
    .map(([name, kind]) => ({ name, kind, rank: rankOf(name, word) }))
    .filter(({ name, kind, rank }) => rank >= 0 && name !== word && (path || word || kind === 'value'))
    .sort((a, b) => Number(b.kind === 'value') - Number(a.kind === 'value') || a.rank - b.rank)
    .slice(0, MOST_COMPLETIONS * 2);
  // One copy of the crate gives all the values.
  const values = found.filter(({ kind }) => kind === 'value');
  const tuple =
    values.length > 0 ? site.target(`(${values.map(({ name }) => `${path}${name},`).join('')})`) : undefined;
  const { body, expr } = isTarget(tuple) ? tuple.subject : {};
  const lead = typed.slice(0, typed.length - word.length);
  return found
    .flatMap((each): Completion | [] => {
      const { name, kind } = each;
      if (kind !== 'value') return { name, typed: lead + name + (kind === 'function' ? '(' : '::'), detail: kind };
      const item = expr?.kind === 'tuple' ? expr.items[values.indexOf(each)] : undefined;
      const result = body && item && evaluate(expressionSubject(body, item), STEP_BUDGETS.hover);
      if (result?.kind !== 'value') return [];
      return { name, typed: lead + name, detail: result.assumption ? '' : `${typeText(result.type)} = ${result.text}` };
    })
    .slice(0, MOST_COMPLETIONS);
}
