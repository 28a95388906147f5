import { supports, type Toolchain } from '../../project/toolchain';

/** One way to write an idiom, in VS Code's snippet syntax. */
export interface IdiomForm {
  /** The `88` of the Rust 1.88 that it needs. */
  readonly minor: number;
  /** Types and functions that the body uses. They are left out where the file has them already. */
  readonly helper: string;
  readonly body: string;
}

export interface Idiom {
  readonly id: string;
  readonly group: string;
  readonly title: string;
  /** What people type when they look for it. */
  readonly finds: string;
  readonly fails: string;
  readonly kind: 'item' | 'expression' | 'statement';
  /** The best form first. */
  readonly forms: readonly [IdiomForm, ...IdiomForm[]];
}

/** Every idiom has a form for this version, the first with edition 2021 and `rust-version`. */
export const OLDEST_MINOR = 56;

export function formFor({ forms }: Idiom, toolchain: Toolchain): IdiomForm {
  return forms.find((form) => supports(toolchain, form.minor)) ?? forms.at(-1) ?? forms[0];
}

export function wholeSnippet({ helper, body }: IdiomForm): string {
  return helper ? `${helper}\n\n${body}` : body;
}

/** A snippet as it reads with each placeholder at its default. */
export function withDefaults(snippet: string): string {
  const defaults = new Map<string, string>();
  let text = snippet.replace(/\\([$}\\])/g, (_, char: string) => String.fromCharCode(0xe000 + char.charCodeAt(0)));
  // Innermost placeholders first, so that what is left around them is flat.
  for (let before = ''; before !== text;) {
    before = text;
    text = text.replace(
      /\$\{(\w+)(?::((?:[^$}]|\$\d)*)|\|([^,|]*)[^|]*\|)\}/g,
      (_, name: string, plain?: string, choice?: string) => {
        defaults.set(name, plain ?? choice ?? '');
        return plain ?? choice ?? '';
      },
    );
  }
  const mirrored = (part: string): string =>
    part.replace(/\$(\d)/g, (_, name: string) => mirrored(defaults.get(name) ?? ''));
  return mirrored(text)
    .replace(/[\ue000-\ue07f]/g, (char) => String.fromCharCode(char.charCodeAt(0) - 0xe000))
    .replaceAll('\t', '    ');
}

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
