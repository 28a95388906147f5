import { evaluateNow, typeText } from '../../eval';
import { STEP_BUDGETS } from '../../numbers/limits';
import { type Edit, indentAt, replacing } from '../../syntax/edit';
import { firstTokens, tokenize } from '../../syntax/lexer';
import { isTarget, rangeTarget, type Target } from '../target/target';
import { type Plan, quote } from './plan';
import { Comparison, compileTimePanic } from './verify';

export interface Wanted {
  /** Spellings to try, from the barest to the most explicit. */
  readonly candidates: readonly string[];
  /** The type that the result must have; by default, the target's own. */
  readonly type?: string;
  /** What it must print as. */
  readonly text?: string;
}

/** Adds the comments of the replaced text that the new text lacks, in front of it. */
export function keepingComments(source: string, edit: Edit): Edit {
  const lost = tokenize(source, edit).filter(
    (token) => token.kind === 'comment' && !edit.text.includes(token.text.trimEnd()),
  );
  const kept = lost.map(({ text }) =>
    text.startsWith('//') ? `${text.trimEnd()}\n${indentAt(source, edit.start)}` : `${text} `,
  );
  return { ...edit, text: kept.join('') + edit.text };
}

/** Keeps a replacement from running into the word before or after it. */
function spaced(source: string, target: Target, text: string): string {
  const isWord = (char: string): boolean => /[\w'"]/.test(char);
  const before = isWord(source.charAt(target.start - 1)) && isWord(text.charAt(0)) ? ' ' : '';
  return before + text + (isWord(source.charAt(target.end)) && isWord(text.slice(-1)) ? ' ' : '');
}

/** Whether the edited code has the wanted expression in the target's place; if not, why, where that is worth saying. */
function check(target: Target, edit: Edit, wanted: Wanted): true | string | undefined {
  const { body, type } = target.subject;
  const comparison = body && Comparison.of(body, [edit]);
  if (!comparison?.keepsShapeAround(target)) return undefined;
  const problem = comparison.newProblem('invalid');
  if (problem) return problem;
  const next = rangeTarget(comparison.after.scope.analysis, { start: edit.start, end: edit.start + edit.text.length });
  if (!isTarget(next) || next.placement !== 'tree' || typeText(next.subject.type) !== (wanted.type ?? typeText(type)))
    return undefined;
  const [retyped] = wanted.type ? [] : comparison.retyped();
  if (retyped) return `it would change the type of \`${target.analysis.file.slice(retyped).slice(0, 40)}\``;
  const result = evaluateNow(next.subject, STEP_BUDGETS.library);
  if (result.kind !== 'value' || (wanted.text !== undefined && !result.assumption && result.text !== wanted.text))
    return undefined;
  const panic = compileTimePanic(next);
  return panic && !compileTimePanic(target) ? `the code around it would not compile (${panic})` : true;
}

/** Where there is no tree to check against, the tokens on either side tell whether a minus is safe. */
function inUnreadCode(target: Target, text: string): string {
  const source = target.analysis.file.text;
  const [next] = firstTokens(source, { start: target.end, end: source.length }, 1);
  const isBound = next?.text === '.' || ['<', '-'].includes(source.charAt(target.start - 1));
  return text.startsWith('-') && isBound ? `(${text})` : text;
}

/**
 * Puts the first spelling that keeps the code as it was in the target's place. Each is tried by
 * inferring the edited text, so suffixes and parentheses appear exactly where they are needed.
 */
export function replaceChecked(target: Target, wanted: Wanted): Plan {
  const source = target.analysis.file.text;
  const editFor = (text: string): Edit => keepingComments(source, replacing(target, spaced(source, target, text)));
  const candidates = [...new Set(wanted.candidates)];
  if (target.placement !== 'tree') {
    const preview = inUnreadCode(target, candidates[0] ?? '');
    return { edits: [editFor(preview)], preview };
  }
  let reason: string | undefined;
  for (const candidate of candidates) {
    // `--1` compiles, but nobody would write it.
    const followsMinus = candidate.startsWith('-') && source[target.start - 1] === '-';
    for (const preview of [...(followsMinus ? [] : [candidate]), `(${candidate})`, `{ ${candidate} }`]) {
      const edit = editFor(preview);
      const verdict = check(target, edit, wanted);
      if (verdict === true) return { edits: [edit], preview, dependsOnContext: true };
      reason = verdict ?? reason;
    }
  }
  return {
    refusal: `${quote(target)} cannot be rewritten here: ${reason ?? 'no spelling of the result fits the code around it'}.`,
  };
}
