import type { Analysis, Scope } from '../../eval';
import { isOldEdition, supports, type Toolchain } from '../../project/toolchain';
import type { Entry } from '../../syntax/outline';
import { SourceFile } from '../../syntax/source-file';
import type { Span } from '../../syntax/span';
import { codeOf, entriesOf, isTaken, itemPlace } from '../edits/helper';
import { limited } from '../target/target';
import { formFor, type Idiom, type IdiomForm, OLDEST_MINOR, wholeSnippet, withDefaults } from './idiom';

export interface Insertion {
  readonly snippet: string;
  /** Where an item goes. Anything else replaces the selections. */
  readonly offset?: number;
  readonly warning?: string;
}

/** Leaves out a helper that the module has already, and renames whatever else would clash. */
function fitted(form: IdiomForm, scope: Scope): string {
  const { text } = scope.analysis.file;
  const helper = withDefaults(form.helper);
  const [own] = entriesOf(helper);
  const twin = own && scope.named(own.name)[0]?.entry;
  const declaration = (source: string, entry: Entry): string =>
    codeOf(source, { start: entry.head, end: entry.kind === 'fn' ? entry.brace : entry.end });
  const isPresent = own !== undefined && twin !== undefined && declaration(text, twin) === declaration(helper, own);
  let snippet = isPresent ? form.body : wholeSnippet(form);
  for (const { name } of entriesOf(withDefaults(snippet)).filter((entry) => isTaken(scope, entry.name))) {
    const separator = /^[A-Z]/.test(name) ? '' : '_';
    let count = 2;
    while (isTaken(scope, name + separator + count)) count++;
    // A method of the same name, as in `items.min()`, is not the item. A name made of placeholders is found by its `(`.
    const renamed = snippet.replace(new RegExp(`(?<![.\\w])${name}\\b(?=[<(:}]| [{w])`, 'g'), name + separator + count);
    snippet = renamed === snippet ? snippet.replace(/^(fn .*?\})\(/m, `$1${separator}${count}(`) : renamed;
  }
  return snippet;
}

const BINDS_LOOSELY = new Set([
  'binary',
  'unary',
  'reference',
  'cast',
  'range',
  'closure',
  'assign',
  'if',
  'match',
  'block',
]);

function needsParens(selected: string): boolean {
  const expr = limited(() => new SourceFile(selected).read({ start: 0, end: selected.length }, 'expression')?.root);
  return expr !== undefined && BINDS_LOOSELY.has(expr.kind);
}

function warningFor(toolchain: Toolchain, form: IdiomForm): string | undefined {
  if (!supports(toolchain, OLDEST_MINOR))
    return `This idiom is checked with Rust 1.${OLDEST_MINOR} and later; your crate asks for 1.${toolchain.minor ?? 0}.`;
  const usesNewPrelude = /try_into|try_from|TryFrom|from_iter|(slots|fields|start|right|\])\.into_iter\(\)/.test(
    wholeSnippet(form),
  );
  return isOldEdition(toolchain) && usesNewPrelude
    ? `This idiom is written for edition 2021 and later; your crate is on ${toolchain.edition ?? 0}.`
    : undefined;
}

export function planInsertion(
  analysis: Analysis,
  selections: readonly Span[],
  idiom: Idiom,
  toolchain: Toolchain,
): Insertion {
  const form = formFor(idiom, toolchain);
  const warning = warningFor(toolchain, form);
  if (idiom.kind === 'item') {
    const { scope, offset, before, after } = itemPlace(analysis.root, selections[0]?.start ?? 0);
    return { snippet: `${before}${fitted(form, scope)}$0${after}`, offset, warning };
  }
  const isLoose = selections.some((selection) => needsParens(analysis.file.slice(selection)));
  return { snippet: isLoose ? form.body.replace(/\$\{TM_SELECTED_TEXT:[^}]*\}/, '($&)') : form.body, warning };
}
