// VS Code's snippet syntax.

/** The selection, as a tab stop of its own or within one. The group is that stop. */
export const SELECTION = /\$\{(\d):\$\{TM_SELECTED_TEXT:[^}]*\}\}|\$\{TM_SELECTED_TEXT:[^}]*\}/;
const CHOICE = /\$\{(\d)\|([^|]*)\|\}/g;

export function escaped(text: string): string {
  return text.replace(/[$}\\]/g, '\\$&');
}

/** The options of each choice. */
export function choicesIn(snippet: string): string[][] {
  return [...snippet.matchAll(CHOICE)].map(([, , options = '']) => options.split(','));
}

/** Makes an option the default of each choice. `pick` is asked for them in turn. */
export function choosing(snippet: string, pick: (options: readonly string[]) => string | undefined): string {
  return snippet.replace(CHOICE, (_, stop: string, list: string) => {
    const options = list.split(',');
    return `\${${stop}|${[...new Set([pick(options) ?? [], options].flat())].join()}|}`;
  });
}

/** Changes the code of a snippet, and leaves its comments, strings and derives alone. */
export function inCode(snippet: string, change: (code: string) => string): string {
  return snippet
    .split(/(\/\/.*|"[^"\n]*"|#\[derive.*)/)
    .map((part, index) => (index % 2 === 0 ? change(part) : part))
    .join('');
}

/** Where a name is neither a method nor the end of a path. */
export function freeName(name: string): RegExp {
  return new RegExp(`(?<![\\w'$]|::|[^.]\\.)(?:${name})\\b`, 'g');
}

/** A piece of snippet syntax, and where it stands in the plain text. */
export interface Mark {
  readonly offset: number;
  readonly syntax: string;
  /** How much of the text it stands for. Only a choice or a mirror has some. */
  readonly length: number;
  /** It belongs to the text before it. */
  readonly isClosing?: boolean;
}

/** A snippet as it reads with each placeholder at its default, and what makes it a snippet again. */
export interface Expanded {
  readonly text: string;
  readonly marks: readonly Mark[];
}

const TOKEN = /\\([$}\\])|\$\{(\w+):|\$\{(\d+)\|([^,|]*)[^|]*\|\}|\$(\d+)|[^\\$}]+|[^]/g;

export function expanded(snippet: string, defaults = new Map<string, string>()): Expanded {
  const [marks, open]: [Mark[], { name: string; start: number }[]] = [[], []];
  const known = defaults.size;
  let text = '';
  let isEarly = false;
  for (const [token, char, name, chosen, option = '', mirrored] of snippet.matchAll(TOKEN)) {
    const closed = token === '}' ? open.pop() : undefined;
    const stop = name ?? closed?.name;
    if (name) open.push({ name, start: text.length });
    if (closed) defaults.set(closed.name, text.slice(closed.start));
    if (chosen) defaults.set(chosen, option);
    isEarly ||= mirrored !== undefined && !defaults.has(mirrored);
    const own = (chosen ?? mirrored) === undefined ? undefined : (defaults.get(chosen ?? mirrored ?? '') ?? '');
    // A variable leaves only its default.
    if (own !== undefined || /^\d/.test(stop ?? ''))
      marks.push({
        offset: text.length,
        syntax: token,
        length: own?.length ?? 0,
        isClosing: token === '$0' || !!closed,
      });
    text += own ?? (stop ? '' : (char ?? token));
  }
  // A mirror may come before its placeholder.
  return isEarly && defaults.size > known ? expanded(snippet, defaults) : { text, marks };
}

export function atDefaults(snippet: string): string {
  return expanded(snippet).text;
}

/** The snippet for some text, whose first character is at `origin` among the offsets of the marks. */
export function woven(text: string, marks: readonly Mark[], origin: number): string {
  let [snippet, copied] = ['', 0];
  for (const { offset, syntax, length } of marks) {
    snippet += escaped(text.slice(copied, offset - origin)) + syntax;
    copied = Math.max(copied, offset - origin + length);
  }
  return snippet + escaped(text.slice(copied));
}
