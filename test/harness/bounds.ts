// What each of the code's smaller bounds counts. The manual takes the values from the source.
import { readdirSync, readFileSync } from 'node:fs';

const MEANINGS = {
  'Analysis: past one, the answer is unknown or the edit refused': {
    'query MOST_STALLS': 'times in a row that a query starts again and gets no further',
    'query MOST_REENTRIES': 'times that a query runs again within itself',
    'resolve MOST_LOOKUPS': 'modules searched for one name',
    'impls DEEPEST_BOUND': 'impls within the bounds of impls',
    'impls MOST_NESTED_FITS': 'impls tried for the bounds of one',
    'solve MOST_GOALS': 'trait goals at once',
    'solve DEEPEST_SOLVING': 'nested trait questions',
    'context DEEPEST_GOAL': 'goals that follow from each other',
    'bounds MOST_SUPERTRAITS': 'supertraits',
    'layout DEEPEST_LAYOUT': 'types within a layout',
    'discriminants MOST_COMPUTED_DISCRIMINANTS': 'computed discriminants checked for a repeat',
    'coerce MOST_DEREFS': 'derefs in a row',
    'sorting MOST_INSERTED': 'items sorted as std does, where the order of comparisons shows',
    'macro-calls MOST_CALLERS': 'calls that tell the types in a macro',
    'build-macro DEEPEST_MACRO': 'macro calls written inside one another',
    'repair LONGEST_REPAIRED': 'characters in a broken function that is still read',
    'repair MOST_ATTEMPTS': 'lines set aside in turn to read it',
    'near-miss LONGEST_RESPELLED': 'characters in which other notations than Rust are read',
    'calculate MOST_TOKENS': 'tokens that the calculator gives types',
    'at-cursor MOST_TOKENS': 'tokens around an operator in unread code',
    'gate MOST_ROUNDS': 'spellings tried for one edit',
    'index LONGEST_LAID_OUT': 'characters in an item whose layout is mended after an edit',
    'cursor DEEPEST_NESTING': 'levels in a statement that is laid out',
    'rewrite MOST_LAYOUTS': 'layouts tried in one item',
    'plan MOST_TRIALS': 'ways to write an idiom that are tried in a row',
    'plan MOST_SUBJECTS': 'locals, or ways to pass one, among those',
    'plan MOST_ADAPTERS': 'ways to adapt its result, for each of them',
    'adapt MOST_STEPS': 'method calls that adapt it',
    'site MOST_LOCALS': 'locals that are looked at for an idiom',
    'lints MOST_VARIANTS': 'variants checked for equal discriminants',
    'round-float MOST_DECIMALS': 'decimals to round to',
    'sources MOST_FOLDERS': 'folders searched in a git checkout',
    'sources DEEPEST_PACKAGE': 'levels of those',
    'build-script MOST_SOURCES': 'files of a build script and its helpers that are searched',
    'script-inputs MOST_INPUTS': 'inputs of a build script whose times are compared',
    'definitions MOST_ROUNDS': 'rounds of asking the definition provider',
    'definitions MOST_AT_ONCE': 'names in one round',
  },
  'Display: past one, less is shown': {
    'hover LONGEST_COPY': 'characters in a Copy link',
    'hover LONGEST_PANIC': 'characters of a panic',
    'remarks MOST_REMARKS': 'remarks on the divisions and casts in a constant',
    'remarks MOST_STEPS': 'operations that are searched for those',
    'clues MOST_USES': 'uses of a name that tell what it is for',
    'warnings MOST_TAKERS': 'nearby casts and shifts that may take the bits which another drops',
    'notes MOST_LITERALS': 'literals of a calculation that are checked for traps',
    'completions MOST_COMPLETIONS': 'names that the calculator offers',
    'calculator-history MOST_ENTRIES': 'calculations in the history',
    'integer MOST_RUNS': 'runs of set bits',
    'search LONGEST_QUESTION': 'characters of a question for an idiom',
    'offers MOST_TRIED': 'rows of Insert Idiom that are tried before they are shown',
    'completions MOST_TRIED': 'characters of a file, times the idioms tried before they are listed',
    'plan LONGEST_QUOTE': 'characters of quoted code',
    'inlay-hints LONGEST_LABEL': 'characters in a hint',
    'written-radix MOST_NAMED': 'names followed to find a radix',
    'explain MOST_CLAUSES': 'clauses in a trace',
    'wording MOST_LISTED': 'items in one of its lists',
    'wiring MOST_INPUTS': 'inputs that the inspector draws',
  },
  'Caches: past one, work is done again': {
    'file-store MOST_BYTES': 'estimated bytes of files and their syntax, or twice what one question needs',
    'node-host MOST_WORKSPACES': 'packages, as a library',
    'query DEEPEST_STACK': 'levels on the stack, across queries',
    'file-store MOST_OWNERS': 'projects, crates and files outside any crate',
    'snapshot MOST_KEPT': 'results that the prompts for a document keep between keystrokes',
    'documents MOST_EDITS': 'edits that are sent to the worker in place of the whole text',
    'variants MOST_VARIANTS': 'other builds of a crate',
    'instance MOST_INSTANCES': 'instances of a generic function',
    'trouble-log MOST_TROUBLES': 'lines that the output channel does not repeat',
  },
};

/** Each group's title, and its values with what they count. It throws if the code has a bound that is not described. */
export function smallerBounds() {
  const values = new Map();
  for (const path of readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'))) {
    const found = readFileSync(`src/${path}`, 'utf8').matchAll(
      /^(?:export )?const ((?:MOST|DEEPEST|LONGEST)_\w+) = ([\d_]+);/gm,
    );
    for (const [, name, digits] of found)
      values.set(`${/([\w-]+)\.ts$/.exec(path)[1]} ${name}`, Number(digits.replaceAll('_', '')));
  }
  const described = Object.values(MEANINGS).flatMap(Object.keys);
  const odd = [...values.keys(), ...described].filter((key) => !values.has(key) || !described.includes(key));
  if (odd.length > 0) throw new Error(`test/harness/bounds.ts and the source disagree on ${odd.join(', ')}.`);
  return Object.entries(MEANINGS).map(([title, rows]) => ({
    title,
    rows: Object.entries(rows).map(([key, meaning]) => [values.get(key), meaning]),
  }));
}
