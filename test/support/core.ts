import { readFileSync } from 'node:fs';
import { createCore } from '../../src/core';
import { Analysis } from '../../src/core/eval/analysis';
import { SourceFile } from '../../src/core/syntax/source-file';

export function loadCore() {
  return createCore({
    runtime: readFileSync('node_modules/web-tree-sitter/web-tree-sitter.wasm'),
    grammar: readFileSync('node_modules/tree-sitter-rust/tree-sitter-rust.wasm'),
  });
}

export function analyse(text, settings = {}) {
  return new Analysis(new SourceFile(text), settings);
}

/** Takes the marks out of a test's text: `$0` is a cursor, and `«…»` a selection. */
export function unmark(marked) {
  const selections = [];
  let text = '';
  let start = 0;
  for (const part of marked.split(/(\$0|«|»)/)) {
    if (part === '$0') selections.push({ start: text.length, end: text.length });
    else if (part === '«') start = text.length;
    else if (part === '»') selections.push({ start, end: text.length });
    else text += part;
  }
  return { text, selections, ...selections[0] };
}

export function applyEdits(text, edits) {
  return edits.toSorted((a, b) => b.start - a.start).reduce((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);
}

/** An outcome in one line, for comparing: `u8 5`, `i32 7 assumed-type`, `panic`. */
export function brief(outcome) {
  return [outcome.kind === 'value' ? `${outcome.type} ${outcome.text}` : outcome.kind, ...(outcome.caveats ?? [])].join(' ');
}
