import { codeTokens } from '../../../src/core/syntax/lexer';

const CLOSERS = { '(': ')', '[': ']', '{': '}' };

/** The closers that an editor has put after some typed tokens. */
function closersOf(tokens) {
  const open = [];
  for (const { kind, text } of tokens) {
    if (kind === 'open') open.unshift(CLOSERS[text]);
    else if (kind === 'close') open.shift();
  }
  return open.join('');
}

/** One edit that leaves a line as it is in the middle of typing. `near` is an offset on that line. */
export function typingEdit(random, text, near) {
  const start = text.lastIndexOf('\n', near) + 1;
  const end = (text + '\n').indexOf('\n', near);
  const tokens = codeTokens(text, { start, end });
  const among = (test) => random.pick(tokens.some(test) ? tokens.filter(test) : tokens);
  const within = ({ kind, start: from, end: to }) => (kind === 'word' ? from + 1 + random.below(to - from) : to);
  const last = random.pick(tokens);
  const cut = within(last);
  const closers = random.chance(0.5) ? closersOf(tokens.slice(0, tokens.indexOf(last) + 1)) : '';
  const word = among(({ kind, text: own }) => kind === 'word' && own.length > 1);
  const mark = among(({ kind, text: own }) => kind === 'open' || kind === 'close' || /^[;,]$/.test(own));
  const ways = {
    'a bracket or separator is missing': { start: mark.start, end: mark.end, text: '' },
    'a name is half typed': { start: Math.min(within(word), word.end - 1), end: word.end, text: '' },
    'the line is unfinished': { start: cut, end, text: closers },
    'a new line is begun': { start, end: start, text: `${text.slice(start, cut)}${closers}\n` },
    'a mark is typed ahead': { start: last.end, end: last.end, text: random.pick([...'{}()["\'.<|', '/*', '::']) },
  };
  const [way, edit] = random.pick(Object.entries(ways));
  return { way, edit };
}
