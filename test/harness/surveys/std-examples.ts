// The examples in std's documentation that change a local, with each value that they assert judged by rustc.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeTokens, nestingChange } from '../../../src/core/syntax/lexer';
import { askCore, markVerdict } from '../programs/judge';
import { askTogether } from '../programs/rustc';
import { run } from '../toolchain';

const PAGES = ['iter/trait.Iterator', 'primitive.slice', 'primitive.array'];

/** The link to the playground has the whole program, with the lines that the page hides. */
function examplesIn(html) {
  const links = html.matchAll(/href="https:\/\/play\.rust-lang\.org\/\?code=([^"&]*)/g);
  return [...links].map(([, code]) => decodeURIComponent(code.replaceAll('+', ' ')));
}

/** The first argument of each `assert_eq!`, if it mentions a `mut` local. */
function assertedSpans(text) {
  const tokens = codeTokens(text, { start: 0, end: text.length });
  const mutable = new Set([...text.matchAll(/\blet mut (\w+)/g)].map(([, name]) => name));
  return tokens.flatMap((token, index) => {
    if (token.text !== 'assert_eq') return [];
    const rest = tokens.slice(index + 3);
    let depth = 0;
    const argument = rest.slice(
      0,
      rest.findIndex((each) => (depth += nestingChange(each)) === 0 && each.text === ','),
    );
    const mentions = argument.some((each, at) => mutable.has(each.text) && argument[at - 1]?.text !== '.');
    return mentions ? { start: argument[0].start, end: argument.at(-1).end } : [];
  });
}

function wrapped(text, spans, open, close) {
  return spans.reduceRight(
    (done, { start, end }) => done.slice(0, start) + open + done.slice(start, end) + close + done.slice(end),
    text,
  );
}

/** `assert_eq!` borrows its arguments, so rustc is asked for a reference, which neither moves nor needs a size. */
function withoutReference(answer) {
  return answer?.kind === 'value' ? { ...answer, type: answer.type.slice(1) } : answer;
}

export async function surveyStdExamples(core, { show = false } = {}) {
  const root = join((await run('rustc', ['--print', 'sysroot'])).stdout.trim(), 'share/doc/rust/html/std');
  const texts = new Set(PAGES.flatMap((page) => examplesIn(readFileSync(join(root, `${page}.html`), 'utf8'))));
  const examples = [...texts]
    .filter((text) => !text.includes('#![feature'))
    .map((text) => ({ text, spans: assertedSpans(text) }))
    .filter(({ spans }) => spans.length > 0);
  const answers = await askTogether(
    examples.map(({ text, spans }) => ({ edition: 2024, source: wrapped(text, spans, '*«&(', ')»') })),
  );
  const tally = { examples: 0, rejected: 0, marks: 0, agrees: 0, unknown: 0, wrong: 0 };
  examples.forEach(({ text, spans }, index) => {
    const { rejection, marks } = answers[index];
    tally[rejection ? 'rejected' : 'examples']++;
    if (rejection) return;
    askCore(core, { edition: 2024, source: wrapped(text, spans, '«', '»') }).forEach((ours, mark) => {
      const theirs = withoutReference(marks[mark]);
      const verdict = markVerdict(ours, theirs);
      tally.marks++;
      tally[verdict] = (tally[verdict] ?? 0) + 1;
      if (verdict === 'wrong')
        console.log(`${wrapped(text, [spans[mark]], '«', '»')}\n${JSON.stringify({ ours, theirs })}`);
      else if (show && verdict !== 'agrees')
        console.log(`${verdict}: ${text.slice(spans[mark].start, spans[mark].end)}: ${ours.message}`);
    });
  });
  return tally;
}
