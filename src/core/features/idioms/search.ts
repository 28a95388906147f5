import type { Idiom } from './idiom';

const FILLER = new Set(['a', 'an', 'the', 'to', 'into', 'of', 'in', 'from', 'how', 'rust']);

/** The idioms that have every word of a query, best first. */
export function searchIdioms(idioms: readonly Idiom[], query: string): Idiom[] {
  const phrase = query.trim().toLowerCase();
  const typed = phrase.split(/[\s,_-]+/).filter(Boolean);
  const telling = typed.filter((word) => !FILLER.has(word));
  const words = (telling.length > 0 ? telling : typed).map((word) => word.replace(/(?<=\w{3})s$/, ''));
  const score = ({ id, title, finds }: Idiom): number => {
    const [name, text] = [`${id} ${title}`.toLowerCase(), `${id} ${title} ${finds}`.toLowerCase()];
    if (!words.every((word) => text.includes(word))) return 0;
    return (
      1 +
      Number(id === phrase) * 8 +
      Number(text.includes(phrase)) * 4 +
      Number(words.every((word) => name.includes(word))) * 2
    );
  };
  return idioms.filter(score).sort((a, b) => score(b) - score(a));
}
