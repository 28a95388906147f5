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
