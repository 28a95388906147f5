import { type Analysis, bodyOf, type Decl, evaluateNow, locate, variantNodes, variantSubject } from '../../eval';
import { STEP_BUDGETS } from '../../numbers/limits';
import { type Edit, movedOffset } from '../../syntax/edit';
import { constantTarget, type Target } from '../target/target';

/** Bounds the work for a constant that half the file uses. */
const MOST_ITEMS = 40;
const MOST_MENTIONS = 200;
const MOST_VARIANTS = 500;

/** An item and the functions that it is nested in. */
function withOwners(decl: Decl | undefined): Decl[] {
  const owners = decl?.scope.owners().filter((owner) => owner.entry.kind === 'fn') ?? [];
  return decl ? [decl, ...owners] : [];
}

/** The edited items, and the items that use a constant among them, directly or through others. */
function affectedItems(analysis: Analysis, targets: readonly Target[]): Decl[] {
  const { text } = analysis.file;
  const items = new Set(targets.flatMap((target) => withOwners(target.decl)));
  for (const { entry } of items) {
    if (entry.kind !== 'const' || entry.name === '_') continue;
    let at = text.indexOf(entry.name);
    for (
      let count = 0;
      at >= 0 && count < MOST_MENTIONS && items.size < MOST_ITEMS;
      count++, at = text.indexOf(entry.name, at + 1)
    ) {
      if (/\w/.test(text.charAt(at - 1) + text.charAt(at + entry.name.length))) continue;
      for (const user of withOwners(locate(analysis, { start: at, end: at + 1 }).decl)) items.add(user);
    }
  }
  return [...items];
}

function enumRejection(decl: Decl): string | undefined {
  const seen = new Set<string>();
  for (const [index, variant] of variantNodes(decl).slice(0, MOST_VARIANTS).entries()) {
    const result = evaluateNow(variantSubject(decl, index), STEP_BUDGETS.hover);
    if (result.kind === 'invalid' || result.kind === 'panic') return result.message;
    if (result.kind !== 'value' || variant.cfg) continue;
    if (seen.has(result.text)) return `two variants would have the discriminant ${result.text}`;
    seen.add(result.text);
  }
  return undefined;
}

/** What rustc would reject in an item, as far as can be told. */
function rejection(decl: Decl): string | undefined {
  if (decl.entry.kind === 'enum') return enumRejection(decl);
  const constant = constantTarget(decl);
  const body = bodyOf(decl);
  const result = constant ? evaluateNow(constant.subject, STEP_BUDGETS.hover) : body?.problemIn(body.root, true);
  return result?.kind === 'invalid' || result?.kind === 'panic' ? result.message : undefined;
}

/** A changed value can break code elsewhere: an array of that length, a sum that now overflows. This finds it within the file. */
export function knockOnError(targets: readonly Target[], edits: readonly Edit[]): string | undefined {
  const inTree = targets.filter((target) => target.placement === 'tree');
  const analysis = inTree[0]?.analysis;
  if (!analysis || edits.length === 0) return undefined;
  const edited = analysis.edited(edits);
  for (const decl of affectedItems(analysis, inTree)) {
    const start = movedOffset(decl.entry.head, edits);
    const after = locate(edited, { start, end: start + 1 }).decl;
    const error = after && rejection(after);
    if (error && !rejection(decl)) return `\`${decl.entry.name}\` would no longer compile: ${error}`;
  }
  return undefined;
}
