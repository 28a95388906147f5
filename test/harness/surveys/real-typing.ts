// Breaks real files as typing does, and compares the answers around the break with those of the whole file.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isCompiled } from '../../../src/core/eval/run/locate';
import { cursorTarget } from '../../../src/core/features/selection/at-cursor';
import { isTarget, limited } from '../../../src/core/features/selection/target';
import { untilRead } from '../../../src/core/query';
import { outcomeAt } from '../../../src/core/service/library';
import { applyEdits, movingBy } from '../../../src/core/syntax/edit';
import { codeTokens, tokenize } from '../../../src/core/syntax/lexer';
import { loadHost } from '../core';
import { typingEdit } from '../generators/typing';
import { Random } from '../random';
import { layOutBuild, layOutUntouched, readManifest, writeFiles } from './crate-project';
import { askRustcAboutLiterals } from './literal-answers';
import { forEachCrate } from './real-crates';
import { check } from './real-edits';

const BREAKS_PER_CRATE = 100;
const ASKED_PER_BREAK = 12;
/** In tokens: how far a break is from a literal, and a question from the break. */
const NEARBY = 80;

const isSure = ({ kind, caveats = [] }) => kind !== 'unknown' && caveats.every((each) => each === 'structural');
const spelled = ({ kind, type, text }) => (kind === 'value' ? `${type} ${text}` : kind);
const lineAt = (text, offset) =>
  text
    .slice(text.lastIndexOf('\n', offset - 1) + 1)
    .split('\n')[0]
    .trim();

/** The answers of the whole file and of the broken one, for compiled expressions that the edit neither touches nor comments out. */
function answersAround(random, whole, tokens, edit) {
  const [broken, moved] = [whole.edited([edit]), movingBy([edit])];
  const comments = tokenize(broken.file.text).filter(({ kind }) => kind === 'comment');
  const isCode = ({ start }) => !comments.some((comment) => comment.start < moved(start) && moved(start) < comment.end);
  const isAsked = ({ kind, text }) => kind === 'number' || kind === 'word' || /^(<<|>>|[-+*/%&|^!])$/.test(text);
  const targets = random
    .times(3 * ASKED_PER_BREAK, () => random.pick(tokens.filter(isAsked)))
    .map(({ start }) => limited(() => cursorTarget(whole, start)))
    .filter(
      (target) =>
        isTarget(target) &&
        isCompiled(whole, target) &&
        isCode(target) &&
        (target.end < edit.start || target.start > edit.end),
    );
  return [...new Map(targets.map(({ start, end }) => [`${start} ${end}`, { start, end }])).values()]
    .map((span) => ({ span, before: outcomeAt(whole, span.start, span.end) }))
    .filter(({ before }) => isSure(before))
    .slice(0, ASKED_PER_BREAK)
    .map(({ span, before }) => ({ span, before, after: outcomeAt(broken, moved(span.start), moved(span.end)) }));
}

/** What the edit must be followed by for the text to build, if an ending will do. The other surveys judge such code. */
async function endingFor({ program, copy }, target, { file, text }, edit) {
  for (const ending of ['', ';', ',']) {
    writeFiles(copy, { [file]: applyEdits(text, [{ ...edit, text: edit.text.replace(/\n?$/, `${ending}$&`) }]) });
    const errors = await check(program, target);
    writeFiles(copy, { [file]: text });
    if (errors.length === 0) return ending;
  }
  return undefined;
}

/** Counts the answers that stay the `same`, are `withheld`, are `right` for the new text, or are `wrong`. */
export async function surveyTyping(names, { registry, breaks = BREAKS_PER_CRATE, seed = 1 }) {
  const host = loadHost();
  const tally = {};
  const failed = await forEachCrate(names, registry, async (crate, folder, folders) => {
    const { files, lock } = await askRustcAboutLiterals(folder, folders);
    const untouched = layOutUntouched(folders.scratch, folder, lock);
    const build = layOutBuild(folders.scratch, folder, readManifest(folder));
    const random = new Random(seed);
    const useful = files.filter(({ file, literals }) => file.endsWith('.rs') && literals.length > 0);
    for (const { file, literals } of useful.length > 0 ? random.times(breaks, () => random.pick(useful)) : []) {
      const text = readFileSync(join(untouched, file), 'utf8');
      const [all, literal] = [codeTokens(text), random.pick(literals)];
      const middle = all.findIndex(({ end }) => end > literal.start);
      const tokens = all.slice(Math.max(0, middle - NEARBY), middle + NEARBY);
      const { way, edit } = typingEdit(random, text, random.pick(tokens).start);
      const { workspace, path } = await host.workspaceFor(join(untouched, file));
      const answers = await untilRead(() =>
        answersAround(random, workspace.open(path, { host: host.target }), tokens, edit),
      );
      const changed = answers.filter(({ before, after }) => isSure(after) && spelled(before) !== spelled(after));
      const target = `${folders.target}-edits`;
      const ending = changed.length > 0 ? await endingFor(build, target, { file, text }, edit) : undefined;
      const isRight = ({ span, after }) => {
        if (after.kind !== 'invalid') return ending !== undefined;
        // The hover says so of a literal, which would be a false warning.
        return ending !== '' && !/^-?\d[\w.]*$/.test(text.slice(span.start, span.end));
      };
      const wrong = changed.filter((answer) => !isRight(answer));
      const row = (tally[way] ??= { breaks: 0, same: 0, withheld: 0, right: 0, wrong: 0 });
      const withheld = answers.filter(({ after }) => !isSure(after)).length;
      row.breaks++;
      row.same += answers.length - withheld - changed.length;
      row.withheld += withheld;
      row.right += changed.length - wrong.length;
      row.wrong += wrong.length;
      if (wrong.length === 0) continue;
      const line = text.slice(0, edit.start).split('\n').length;
      console.log(`wrong: ${crate}/${file}:${line}, ${way}: ${lineAt(applyEdits(text, [edit]), edit.start)}`);
      for (const { span, before, after } of wrong.slice(0, 2)) {
        const said = after.message ?? spelled(after);
        console.log(
          `  «${text.slice(span.start, span.end)}» in ${lineAt(text, span.start)}: ${said}, not ${spelled(before)}`,
        );
      }
    }
  });
  console.table(tally);
  return failed.length === 0 && Object.values(tally).every(({ wrong }) => wrong === 0) && tally;
}
