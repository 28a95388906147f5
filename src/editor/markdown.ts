/** Backticks mark code in a note. Everything else, and the code itself, is shown as it is. */
export function noteMarkdown(note: string): string {
  const escape = (text: string): string =>
    text.replace(/[!-/:-@[-`{-~]/g, (char) => (/[,.;:]/.test(char) && !/:\/\/|www\./.test(text) ? char : `\\${char}`));
  const parts = note.replace(/\s+/g, ' ').split('`');
  return parts
    .map((part, index) => (index % 2 === 1 && part && index < parts.length - 1 ? `\`${part}\`` : escape(part)))
    .join('');
}

export function fenced(text: string, language: string): string {
  // Longer than any run of backticks in the text, so that a string value cannot close the block.
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}
