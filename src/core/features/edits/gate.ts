import { toolchainAt } from '../../eval';
import { macroCallOf } from '../../syntax/ast';
import type { Edit } from '../../syntax/edit';
import { contains } from '../../syntax/span';
import { isUnread, type Placement, type Target } from '../selection/target';
import { literalOf } from '../selection/written-number';
import { laidOut } from './formatting';
import { leftoversOf } from './leftovers';
import { isLoose, passageOf } from '../selection/passage';
import {
  type Draft,
  type EditKind,
  isRefusal,
  type Operand,
  type Planner,
  type Proposal,
  quote,
  type Refusal,
} from './plan';
import { spellingObjection } from './spelling-guard';
import { faultsOf } from './trial';

// The one check that every edit passes.

export interface PlannedEdits {
  /** Those of the drafts, and of the layout that rustfmt would give a rewrite. */
  readonly edits: readonly Edit[];
  /** In document order. */
  readonly changes: readonly Draft[];
}

const PLACEMENTS: Partial<Record<Placement, string>> = {
  name: 'is a name being defined or matched, not a value to rewrite',
  slice: 'is not a whole expression where it stands, so rewriting it could change the result',
  string: 'is inside a string, and editing it would change that string',
};

function objection(target: Target, kind: EditKind, spelling: string): string | undefined {
  if (isLoose(target) || PLACEMENTS[target.placement]) return PLACEMENTS[target.placement];
  const passage = passageOf(target);
  const written = literalOf(target);
  const spelled = spellingObjection(passage, [written ? target.analysis.file.slice(written) : '', spelling]);
  if (spelled || passage.isUnderstood || kind === 'respelling') return spelled;
  const isCut = passage.strays.some(({ location }) => !isUnread(location) && !location.chain.some(macroCallOf));
  if (isCut && !written) return PLACEMENTS.slice;
  return "is in a macro, an attribute or broken code that is not understood, where only a literal's radix can be changed";
}

/** Why no edit of a kind may be made at a target, whatever it writes. */
export function placementRefusal(target: Target, kind: EditKind, spelling = ''): Refusal | undefined {
  const reason = objection(target, kind, spelling);
  return reason ? { refusal: `${quote(target)} ${reason}.` } : undefined;
}

function editsOf({ helper, edits }: Draft): Edit[] {
  return [...(helper?.edit ? [helper.edit] : []), ...edits];
}

/** Each draft tells the others a little more, so this many rounds settle them all. */
const MOST_ROUNDS = 6;

/** Takes the first draft of each proposal with which all pass together. Each round infers the edited text once. */
export function admit(proposals: readonly Proposal[]): PlannedEdits | Refusal {
  const writing = proposals.filter(({ drafts }) => drafts[0]?.edits.length);
  for (const { target, kind, drafts } of writing) {
    const refusal = placementRefusal(target, kind, drafts[0]?.edits[0]?.text);
    if (refusal) return refusal;
  }
  const tried = new Map(proposals.map((proposal) => [proposal, 0]));
  const draftOf = (proposal: Proposal): Draft => proposal.drafts[tried.get(proposal) ?? 0] as Draft;
  const checked = writing.filter(({ target, kind }) => kind !== 'respelling' && !isLoose(target));
  const reasons = new Map<Proposal, string>();
  for (let round = 1; ; round++) {
    const changes = proposals.map(draftOf);
    const edits = changes.flatMap(editsOf);
    const faults =
      checked.length > 0
        ? faultsOf(
            checked.map((proposal) => ({ proposal, draft: draftOf(proposal) })),
            edits,
          )
        : [];
    if (faults.length === 0) {
      const rewrites = checked
        .filter(({ kind }) => kind !== 'change')
        .map((each) => ({ target: each.target, edits: editsOf(draftOf(each)) }));
      const analysis = rewrites[0]?.target.analysis;
      return { edits: analysis ? laidOut(analysis.file, edits, rewrites, toolchainAt(analysis.root)) : edits, changes };
    }
    const retried = new Set<Proposal>();
    for (const { suspects, reason } of faults) {
      const [first] = suspects as [Proposal];
      const left = suspects.filter((each) => round < MOST_ROUNDS && (tried.get(each) ?? 0) + 1 < each.drafts.length);
      if (reason) reasons.set(first, reason);
      const why = reasons.get(first) ?? 'no spelling of the result fits the code around it';
      if (left.length === 0 && first.kind === 'insertion')
        return {
          refusal: `It cannot be inserted here: ${reasons.get(first) ?? 'it does not fit the code around it'}.`,
        };
      if (left.length === 0)
        return {
          refusal: `${quote(first.target)} cannot be ${first.kind === 'change' ? 'changed like that' : 'rewritten here'}: ${why}.`,
        };
      for (const each of left) retried.add(each);
    }
    for (const each of retried) tried.set(each, (tried.get(each) ?? 0) + 1);
  }
}

/** Plans every cursor's edit. One refusal refuses them all, so the document is never half changed. */
export function planAll(operands: readonly Operand[], planner: Planner): PlannedEdits | Refusal {
  const proposals: Proposal[] = [];
  let previous: Target | undefined;
  for (const operand of operands.toSorted((a, b) => a.target.start - b.target.start || b.target.end - a.target.end)) {
    if (previous && contains(previous, operand.target)) continue;
    if (previous && previous.end > operand.target.start)
      return { refusal: `${quote(previous)} and ${quote(operand.target)} overlap.` };
    previous = operand.target;
    const plan = planner(operand);
    if (isRefusal(plan)) return plan;
    proposals.push(plan);
  }
  const planned = admit(proposals);
  if (isRefusal(planned)) return planned;
  const { removals } = leftoversOf(
    proposals.map(({ target }) => target),
    planned.edits,
    true,
  );
  return { ...planned, edits: [...planned.edits, ...removals] };
}
