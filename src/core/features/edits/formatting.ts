import { editedFile } from '../../eval';
import type { Toolchain } from '../../project/toolchain';
import { composed, type Edit, writtenBy } from '../../syntax/edit';
import { layouts } from '../../syntax/rustfmt';
import { type Config, configOf, type RustfmtSettings } from '../../syntax/rustfmt/config';
import type { SourceFile } from '../../syntax/source-file';
import { contains, overlaps, type Span } from '../../syntax/span';

/** A line of code that opens a block, and how much further in the next one is. */
const STEP = /^([ \t]*)\w.*\{\r?\n\1(\t| {2,8})(?=\S)/gm;

/** The indentation that most of a document's first blocks have. */
function evidentSettings(text: string): RustfmtSettings {
  const steps: string[] = [];
  for (const [, , step = ''] of text.slice(0, 50_000).matchAll(STEP)) if (steps.push(step) === 9) break;
  const step = steps.sort()[steps.length >> 1] ?? '    ';
  return step === '\t' ? { hard_tabs: true } : { tab_spaces: step.length };
}

function configFor(file: SourceFile, { rustfmt, edition }: Toolchain): Config | undefined {
  return rustfmt?.disable_all_formatting === true
    ? undefined
    : configOf(rustfmt ?? evidentSettings(file.text), edition);
}

/**
 * Lays out the statements and items at some newly written spans as rustfmt would. The edits are sorted. Each lies between
 * two tokens, apart from the trailing commas, and the braces and `;` of a body, that it adds or removes.
 */
export function formattingEdits(file: SourceFile, spans: readonly Span[], toolchain: Toolchain): Edit[] {
  const config = configFor(file, toolchain);
  return config ? layouts(file, spans, config).flatMap(({ edits }) => edits) : [];
}

/**
 * Some edits, with the layout that rustfmt would give their result. Each of `changes` lists edits among them that belong
 * together, and is laid out only if the code at its target was so before.
 */
export function laidOut(
  file: SourceFile,
  edits: readonly Edit[],
  changes: readonly { readonly target: Span; readonly edits: readonly Edit[] }[],
  toolchain: Toolchain,
): readonly Edit[] {
  const config = configFor(file, toolchain);
  if (!config) return edits;
  const before = layouts(
    file,
    changes.flatMap((change) => change.edits.filter((edit) => contains(change.target, edit))),
    config,
  );
  const unclean = before.filter((unit) => unit.edits.length > 0);
  const written = new Map(writtenBy(edits).map(({ edit, ...span }) => [edit, span]));
  const spans = changes
    .filter(({ target }) => !unclean.some((unit) => overlaps(unit, target)))
    .flatMap((change) => change.edits.flatMap((edit) => written.get(edit) ?? []));
  if (spans.length === 0) return edits;
  const edited = editedFile(file, edits);
  const later = layouts(edited, spans, config).flatMap((unit) => unit.edits);
  return later.length > 0 ? composed(edits, edited.text, later) : edits;
}
