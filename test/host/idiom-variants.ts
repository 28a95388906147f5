import { wholeSnippet } from '../../src/core/features/idioms/idiom';
import { readIdiomSources } from '../harness/idiom-sources';

const CHOICE = /\$\{(\d)\|([^|]*)\|\}/g;

/** Every combination of a snippet's choices, the default one first. */
function combinations(snippet) {
  return [...snippet.matchAll(CHOICE)].reduce(
    (all, [, stop, options]) =>
      all.flatMap((chosen) => options.split(',').map((option) => ({ ...chosen, [stop]: option }))),
    [{}],
  );
}

/** Each form of each idiom, with each of its choices. */
export const VARIANTS = readIdiomSources()
  .filter(({ idiom }) => !idiom.library)
  .flatMap(({ idiom, test, rejects }) =>
    idiom.forms.flatMap((form, formIndex) =>
      combinations(wholeSnippet(form)).map((chosen) => ({
        name: [idiom.id, formIndex > 0 && `older${formIndex}`, ...Object.values(chosen)]
          .filter(Boolean)
          .join('_')
          .replaceAll('-', '_'),
        kind: idiom.kind,
        minor: form.minor,
        isBest: formIndex === 0,
        // The engine takes the first option of a choice.
        snippet: wholeSnippet(form).replace(CHOICE, (_, stop, options) => `\${${stop}|${chosen[stop]},${options}|}`),
        test: test.replace(/\$(\d)/g, (_, stop) => chosen[stop]),
        rejects,
      })),
    ),
  );

/** Two expansions of each variant: on its own, and around a selected `input`. */
export const REQUESTS = VARIANTS.flatMap(({ snippet, kind }) => [
  { snippet, selected: '' },
  { snippet, selected: kind === 'item' ? '' : 'input' },
]);
