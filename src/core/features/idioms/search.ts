import MiniSearch from 'minisearch';
import SearchableMap from 'minisearch/SearchableMap';
import { query } from '../../query';
import type { Idiom } from './idiom';
import { knownWords, termsOf, wordsOf } from './terms';

const LONGEST_QUESTION = 300;

interface Entry {
  readonly id: number;
  readonly name: string;
  readonly finds: string;
  readonly pairs: string;
}

function phrasesOf({ id, title, finds }: Idiom): string[] {
  return [id, title, ...finds.split(/, (?![^<]*>)/)];
}

const indexOf = query((idioms: readonly Idiom[]) => {
  const index = new MiniSearch<Entry>({ fields: ['name', 'finds', 'pairs'], tokenize: (text) => text.split(' ') });
  const vocabulary = new SearchableMap<true>();
  idioms.forEach((idiom, id) => {
    const phrases = phrasesOf(idiom).map(wordsOf);
    const terms = phrases.map(termsOf);
    const singles = (from: number, to?: number): string =>
      terms
        .slice(from, to)
        .flatMap(({ single }) => single)
        .join(' ');
    index.add({ id, name: singles(0, 2), finds: singles(2), pairs: terms.flatMap(({ pairs }) => pairs).join(' ') });
    for (const word of phrases.flat()) vocabulary.set(word, true);
  });
  for (const word of knownWords()) vocabulary.set(word, true);
  return { index, vocabulary, stems: new Set(termsOf([...vocabulary.keys()]).single) };
});

/** The known word that a typed one is a slip for, or with `isLast` the beginning of. */
function corrected(word: string, isLast: boolean, { vocabulary, stems }: ReturnType<typeof indexOf>): string {
  if (word.length < 3 || termsOf([word]).single.every((term) => stems.has(term))) return word;
  const [begun] = isLast ? [...vocabulary.atPrefix(word).keys()].sort((a, b) => a.length - b.length) : [];
  const letters = (each: string): string => [...each].sort().join('');
  // Two swapped letters are one slip, though they count as two.
  const near = [...vocabulary.fuzzyGet(word, 2)]
    .map(([known, [, distance]]) => ({ known, distance: letters(known) === letters(word) ? 0.5 : distance }))
    .filter(({ known, distance }) => known[0] === word[0] && distance <= Math.floor(word.length / 4))
    .sort((a, b) => a.distance - b.distance || b.known.length - a.known.length);
  return begun ?? near[0]?.known ?? word;
}

/** The idioms that answer a question, best first. `weightOf` tells how well each fits the place; 1 is neutral. */
export function searchIdioms(
  idioms: readonly Idiom[],
  question: string,
  weightOf: (idiom: Idiom) => number = () => 1,
): Idiom[] {
  const known = indexOf(idioms);
  const phrase = question.trim().toLowerCase();
  const words = wordsOf(question.slice(0, LONGEST_QUESTION)).map((word, index, all) =>
    corrected(word, index === all.length - 1, known),
  );
  const { single, pairs } = termsOf(words);
  const results = known.index.search([...new Set([...single, ...pairs])].join(' '), {
    boost: { name: 1.3, pairs: 0.8 },
    bm25: { k: 0.8, b: 0.3, d: 0.5 },
  });
  const scored = results.map(({ id, score, queryTerms }) => {
    const idiom = idioms[id as number] as Idiom;
    const isQuoted = phrasesOf(idiom).some((own) => own.toLowerCase() === phrase);
    // An idiom for a dependency is one more way to do what another does.
    const weight =
      weightOf(idiom) * (isQuoted ? 2 : 1) * (idiom.library && !phrase.includes(idiom.library.name) ? 0.5 : 1);
    return { idiom, score: (score / Math.sqrt(queryTerms.length)) * weight };
  });
  const best = Math.max(...scored.map(({ score }) => score));
  const ranked = scored
    .filter(({ score }) => score > best / 20)
    .sort((a, b) => b.score - a.score)
    .map(({ idiom }) => idiom);
  const id = phrase.replaceAll('_', '-');
  const named = id
    ? [
        ...idioms.filter((each) => each.id === id || each.id === `${id}s`),
        ...idioms.filter((each) => each.id.startsWith(id)),
      ]
    : [];
  return [...new Set([...named, ...ranked])];
}

/** The options of a choice that a question names, such as `u16` or `be`. */
export function optionsIn(question: string): string[] {
  const spelled = question
    .toLowerCase()
    .replace(/big.?endian|network|_be_/g, ' be_ ')
    .replace(/little.?endian|_le_/g, ' le_ ');
  return (spelled.match(/\b[iuf](\d+|size)\b|\b[bl]e(?=_)/g) ?? []).filter((word) => word !== 'u8');
}
