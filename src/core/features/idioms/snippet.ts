// VS Code's snippet syntax.

export const SELECTION = /\$\{\d:\$\{TM_SELECTED_TEXT:[^}]*\}\}|\$\{TM_SELECTED_TEXT:[^}]*\}/;
const CHOICE = /\$\{(\d)\|([^|]*)\|\}/;

export function escaped(text: string): string {
  return text.replace(/[$}\\]/g, '\\$&');
}

export function firstChoices(snippet: string): string[] {
  return CHOICE.exec(snippet)?.[2]?.split(',') ?? [];
}

/** Makes an option of the first choice its default. */
export function choosing(snippet: string, option: string | undefined): string {
  const options = [...new Set([option ?? [], firstChoices(snippet)].flat())];
  return snippet.replace(CHOICE, (_, stop: string) => `\${${stop}|${options.join()}|}`);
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

/** A snippet as it reads with each placeholder at its default. */
export function atDefaults(snippet: string): string {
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
  return mirrored(text).replace(/[\ue000-\ue07f]/g, (char) => String.fromCharCode(char.charCodeAt(0) - 0xe000));
}
