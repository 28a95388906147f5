import { type Namespace, resolveName } from '../../eval';
import { query } from '../../query';
import type { Entry } from '../../syntax/outline';
import { contains } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { codeOf, entriesOf, isTaken } from '../edits/helper';
import type { Spot } from './fit';
import type { IdiomForm } from './idiom';
import { atDefaults, freeName, inCode } from './snippet';

// Gives an idiom's items and locals names that are free, and finds those that the module has already.

/** Enough to know an item by: a function's signature, or the whole of anything else. */
function declarationOf(source: string, { kind, head, brace, end }: Entry): string {
  return codeOf(source, { start: head, end: kind === 'fn' ? brace : end }).replace(
    /^const (?=fn)|(:: )?(\w+ :: )+|\bmut (?=\w+ :)/g,
    '',
  );
}

function isThere(text: string, entry: Entry, { scope, offset }: Spot): boolean {
  const namespace = { macro_rules: 'macro', fn: 'value' }[entry.kind as string] ?? 'type';
  const found = resolveName(scope, entry.name, namespace as Namespace, offset);
  if (found.kind !== 'item' || found.isConditional || (found.decl.cfg && found.decl.scope.module === scope.module))
    return false;
  return declarationOf(found.decl.scope.file.text, found.decl.entry) === declarationOf(text, entry);
}

/** The locals that are bound before a spot in its function. */
const localsBefore = query(({ chain, offset }: Spot): Set<string> => {
  const own = chain.flatMap((node) => (node.kind === 'let' ? node.pattern : []));
  const bindings = chain[0] ? findAll(chain[0], (node) => node.kind === 'binding') : [];
  return new Set(
    bindings.flatMap((each) =>
      each.start < offset && !own.some((pattern) => contains(pattern, each)) ? each.name.text : [],
    ),
  );
});

function numbered(name: string, count: number): string {
  if (count === 1) return name;
  return /^[A-Z]/.test(name) ? `${name}${count}` : `${name}_${count}`;
}

function renamed(snippet: string, names: readonly string[], count: number): string {
  return names.reduce((text, name) => {
    const next = inCode(text, (code) => code.replace(freeName(name), numbered(name, count)));
    // A name that is made of choices is found by the `(` after them.
    return next === text && count > 1 ? text.replace(/^(fn \$\{\d\|.*?\})\(/m, `$1${numbered('', count)}(`) : next;
  }, snippet);
}

/** Tries each number in turn on the names that one part declares. A part that is there already is left out. */
function settled(
  form: IdiomForm,
  part: 'helper' | 'body',
  spot: Spot,
  mayReuse: boolean,
): { form: IdiomForm; first: string } {
  const names = entriesOf(atDefaults(form[part])).map(({ name }) => name);
  for (let count = 1; ; count++) {
    const next = {
      ...form,
      helper: part === 'helper' ? renamed(form.helper, names, count) : form.helper,
      body: renamed(form.body, names, count),
    };
    const text = atDefaults(next[part]);
    const entries = entriesOf(text);
    const first = entries[0]?.name ?? '';
    const isHidden = entries.some(({ name }) => localsBefore(spot).has(name));
    if (!isHidden && mayReuse && entries.every((entry) => isThere(text, entry, spot)))
      return { form: { ...next, [part]: '' }, first };
    if (!isHidden && !entries.some(({ name }) => isTaken(spot.scope, name, spot.offset))) return { form: next, first };
  }
}

/** An item idiom with free names. With `isCalled` it has only its first item, and one that is there already will do. */
export function withFreeItems(form: IdiomForm, spot: Spot, isCalled: boolean): IdiomForm & { readonly name: string } {
  const body = isCalled ? form.body.replace(/(?<=\n\})\n\n[^]*/, '') : form.body;
  const { form: next, first } = settled(settled({ ...form, body }, 'helper', spot, true).form, 'body', spot, isCalled);
  // A helper serves the body alone.
  return { ...next, helper: next.body && next.helper, name: first };
}

/** A snippet whose `let`s and loop variables hide nothing that the code around a spot names. */
export function withFreeLocals(snippet: string, { scope, chain }: Spot): string {
  const code = chain[0] ? scope.file.slice(chain[0]) : '';
  const isUsed = (name: string): boolean => freeName(name).test(code);
  const bound = [...atDefaults(snippet).matchAll(/\blet (?:mut )?([a-z]\w*)|\|(index)\|/g)].map(
    ([, local, parameter]) => local ?? parameter ?? '',
  );
  return bound.filter(isUsed).reduce((text, name) => {
    let count = 2;
    while (isUsed(numbered(name, count))) count++;
    return renamed(text, [name], count);
  }, snippet);
}
