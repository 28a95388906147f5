import {
  type Analysis,
  type Body,
  bodyOf,
  descendantsOf,
  evaluate,
  expressionSubject,
  fresh,
  stdPathOf,
  toolchainAt,
  typeText,
  usesIn,
} from '../../eval';
import { STEP_BUDGETS } from '../../numbers/limits';
import { query } from '../../query';
import type { Node } from '../../syntax/ast';
import { type Edit, movingBy } from '../../syntax/edit';
import { contains } from '../../syntax/span';
import { type Target, trimmed } from '../selection/target';
import { Comparison } from './comparison';
import { complaintsOf, isConstAt, needsStd, retypingFault } from './complaints';
import { needsOldSize, panicReachedBy, rejectionAround } from './lints';
import { type Occurrence, type Passage, passageAt, passageOf } from '../selection/passage';
import { isOnlyRead, isPlace, isPromoted } from './places';
import { type Draft, type Proposal, shortened } from './plan';

// Makes edits in a copy of the crate, and compares what is inferred there with the original.

export interface Trial {
  readonly proposal: Proposal;
  readonly draft: Draft;
}

export interface Fault {
  /** Another draft of any of these may mend it. */
  readonly suspects: readonly Proposal[];
  readonly reason?: string;
}

/** A replaced expression, in one of the places where rustc meets it. */
interface Replacement extends Trial {
  readonly before: Occurrence;
  readonly after: Occurrence;
}

/** Nothing if the new text is not a whole expression, or takes another way through the macros. */
function replacementsOf(trial: Trial, edited: Analysis, moved: (offset: number) => number): Replacement[] | undefined {
  const { target } = trial.proposal;
  const end = moved(target.end);
  const growth = trial.draft.edits.reduce((total, edit) => total + edit.text.length - (edit.end - edit.start), 0);
  const span = trimmed(edited.file.text, { start: end - (target.end - target.start) - growth, end });
  const [before, after] = [passageOf(target), span && passageAt(edited, span)];
  const way = ({ crossings, occurrences }: Passage): string =>
    `${crossings.map(({ rule }) => rule).join()} ${occurrences.length}`;
  if (!after?.isUnderstood || way(before) !== way(after)) return undefined;
  return before.occurrences.map((each, index) => ({
    ...trial,
    before: each,
    after: after.occurrences[index] as Occurrence,
  }));
}

/** The user's own functions and constants that an expression names. */
function itemsNamed({ body, expr }: Occurrence): string[] {
  return descendantsOf(body, expr).flatMap((node) => {
    const meaning = body.meanings.get(node);
    return meaning && 'decl' in meaning && !stdPathOf(meaning.decl) ? meaning.decl.entry.name : [];
  });
}

/** Borrows are not checked, so new code may only read a local, and only one that a closure around it has already. */
function localsFault(before: Occurrence, { body, expr, parents }: Occurrence): string | undefined {
  const { written, mentioned } = usesIn(body).of(expr);
  const isClosure = (node: Node): boolean =>
    node.kind === 'closure' || (node.kind === 'block' && node.flavor === 'async');
  const [closure, old] = [parents, before.parents].map((nodes) => nodes.findLast(isClosure));
  const captured = old ? [...usesIn(before.body).of(old).mentioned].map(({ binding }) => binding.name.text) : [];
  for (const local of mentioned) {
    const { binding } = local;
    const name = `\`${binding.name.text}\``;
    if (written.has(local)) return `it may change or move ${name}`;
    if (!body.bindings.has(binding)) return `${name} is a variable, and a constant is needed`;
    if (closure && !contains(closure, binding) && !captured.includes(binding.name.text))
      return `the closure would capture ${name}`;
  }
  return undefined;
}

/** A stand-in has no type or value to compare with, so what is written for it must be right by itself. */
function insertionFault({ before, after }: Replacement): string | undefined {
  const { body, expr } = after;
  const known = new Set(complaintsOf(before.body, isConstAt(before)).map(({ message }) => message));
  const complaint = complaintsOf(body, isConstAt(after)).find(
    ({ node, message, holds }) => (!known.has(message) || contains(expr, node)) && !holds?.(),
  );
  return (
    localsFault(before, after) ??
    retypingFault(before.body, body, before.expr, true) ??
    complaint?.message ??
    rejectionAround(after) ??
    panicReachedBy(body, [expr]) ??
    (toolchainAt(body.scopeAt(expr)).lacksStd && descendantsOf(body, expr).some((node) => needsStd(body, node))
      ? 'it needs `std`, and the crate is `no_std`'
      : undefined)
  );
}

/** What is wrong with the new expression itself: a reason, or `true` if there is none worth giving. */
function rewriteFault({ proposal, draft, before, after }: Replacement): string | boolean {
  const typeAt = ({ body, expr }: Occurrence): string => typeText(body.types.get(expr) ?? fresh());
  if (!proposal.accepts && typeAt(after) !== (draft.type ?? typeAt(before))) return true;
  const known = new Set([...itemsNamed(before), draft.helper?.name]);
  const captured = itemsNamed(after).find((name) => !known.has(name));
  if (captured) return `\`${captured}\` means something else here`;
  if (isPlace(after.body, after.expr) && !isPlace(before.body, before.expr) && !isOnlyRead(after))
    return 'it would borrow the original, and not a copy';
  if (isPromoted(before) && !isPromoted(after)) return 'the borrowed value would no longer be a constant';
  const rejection = proposal.kind === 'change' && rejectionAround(after);
  return rejection && !rejectionAround(before) ? `it would not compile (${rejection})` : false;
}

function ownFault(replacement: Replacement): string | boolean {
  const { proposal, draft, after } = replacement;
  const fault = proposal.kind === 'insertion' ? insertionFault(replacement) : rewriteFault(replacement);
  if (fault || draft.text === undefined) return fault ?? false;
  const result = evaluate(expressionSubject(after.body, after.expr), STEP_BUDGETS.library);
  return result.kind !== 'value' || (!result.assumption && result.text !== draft.text);
}

function helperFault({ helper }: Draft, { body }: Occurrence): string | undefined {
  const decls = helper?.edit ? body.scope.module.named(helper.name) : [];
  const faultIn = (own: Body): string | undefined => {
    const [captured] = itemsNamed({ body: own, expr: own.root, parents: [] });
    return captured ? `\`${captured}\` means something else here` : own.problemIn(own.root)?.message;
  };
  return decls
    .flatMap((decl) => bodyOf(decl) ?? [])
    .map(faultIn)
    .find(Boolean);
}

function bodyFault(comparison: Comparison, replacements: readonly Replacement[]): string | boolean {
  const { before, after } = comparison;
  const { proposal } = replacements[0] as Replacement;
  if (after.failure || !comparison.keepsShape) return true;
  const invalid = comparison.newProblem('invalid');
  if (invalid || proposal.kind === 'insertion') return invalid ?? false;
  // A new length or a number of a new type is bound to show in other types.
  const spreads = replacements.some(
    (each) => each.draft.type !== undefined || (proposal.kind === 'change' && each.before.body !== before),
  );
  const sized = spreads && comparison.retyped.find((node) => needsOldSize(after, comparison.counterpart(node)));
  if (sized) return `\`${shortened(before.scopeAt(sized).file.slice(sized))}\` would not take the new size`;
  if (proposal.accepts && !proposal.accepts(comparison)) return true;
  const disturbance = !proposal.accepts && (spreads ? comparison.newProblem('unknown') : comparison.disturbance);
  if (disturbance) return disturbance;
  const panic = panicReachedBy(
    after,
    replacements.map((each) => each.after.expr),
  );
  const wasThere =
    panic &&
    proposal.kind === 'change' &&
    panicReachedBy(
      before,
      replacements.map((each) => each.before.expr),
    );
  return panic && !wasThere ? `the code around it would not compile (${panic})` : false;
}

/** The bodies that hold a replacement: its own, and that of its item if it is in a type there. */
function bodiesOf({ before, after }: Replacement): [Body, Body][] {
  const [old, next] = [before, after].map(({ decl }) => decl && bodyOf(decl));
  return old && next && old !== before.body
    ? [
        [before.body, after.body],
        [old, next],
      ]
    : [[before.body, after.body]];
}

/** What some edits within a target would do to its body, for a rewrite that has more to change. */
export function comparisonAfter(target: Target, edits: readonly Edit[]): Comparison | undefined {
  const draft = { edits, preview: '' };
  const trial = { proposal: { target, kind: 'rewrite', drafts: [draft] } as const, draft };
  const [found] = replacementsOf(trial, target.analysis.edited(edits), movingBy(edits)) ?? [];
  const holes = found && { before: new Set([found.before.expr]), after: new Set([found.after.expr]) };
  return (
    holes &&
    new Comparison(
      found.before.body,
      found.after.body,
      holes,
      edits.toSorted((a, b) => a.start - b.start),
    )
  );
}

/** `edits` are those of the trials, and any others that are made with them. */
export function faultsOf(trials: readonly Trial[], edits: readonly Edit[]): Fault[] {
  const [moved, ordered] = [movingBy(edits), edits.toSorted((a, b) => a.start - b.start)];
  // Cursors under different conditions are in different builds of the crate.
  const editedOf = query((analysis: Analysis) => analysis.edited(edits));
  const faults: Fault[] = [];
  const note = (suspects: readonly Proposal[], fault: string | boolean | undefined): unknown =>
    fault && faults.push({ suspects, reason: fault === true ? undefined : fault });
  const all = trials.flatMap((trial) => {
    const found = replacementsOf(trial, editedOf(trial.proposal.target.analysis), moved);
    note(
      [trial.proposal],
      !found || found.map((each) => ownFault(each) || helperFault(each.draft, each.after)).find(Boolean),
    );
    return found ?? [];
  });
  if (faults.length > 0) return faults;
  const holes = {
    before: new Set(all.map(({ before }) => before.expr)),
    after: new Set(all.map(({ after }) => after.expr)),
  };
  const byBody = new Map<Body, { after: Body; replacements: Replacement[] }>();
  for (const replacement of all) {
    for (const [before, after] of bodiesOf(replacement)) {
      if (!byBody.has(before)) byBody.set(before, { after, replacements: [] });
      byBody.get(before)?.replacements.push(replacement);
    }
  }
  for (const [before, { after, replacements }] of byBody)
    note(
      replacements.map(({ proposal }) => proposal),
      bodyFault(new Comparison(before, after, holes, ordered), replacements),
    );
  return faults;
}
