import { isContainer } from '../../syntax/source-file';
import { firstEndingAfter, type Span } from '../../syntax/span';
import { chainTo } from '../../syntax/walk';
import type { Analysis } from '../names/analysis';
import type { Scope } from '../names/scope';
import { analysisAt, type Location } from './locate';

function within(scope: Scope, span: Span): Location {
  const { file, entries } = scope.declaring;
  const entry = entries[firstEndingAfter(entries, span.start)];
  if (!entry || span.start <= entry.start) return { scope, chain: [] };
  const decl = scope.declare(entry);
  if (isContainer(entry) && span.start > entry.brace) return within(decl.inner, span);
  const isScript = entry.kind === 'statement' && !scope.parent && !scope.crate.parts.package && file.canBeScript;
  if (!isScript && !['fn', 'const', 'static'].includes(entry.kind)) return { scope, decl, chain: [] };
  const chain = chainTo(isScript ? file.script() : decl.item, span);
  let inner = isScript ? scope : decl.inner;
  for (const node of chain) {
    // A script may have an item where the outline has a statement.
    if (node.kind === 'item') return inner === scope ? { scope, chain: [] } : within(inner, span);
    if (node.kind === 'block' && !(isScript && node === chain[0])) inner = inner.itemsOf(node) ?? inner;
  }
  return { scope: inner, decl, chain };
}

/** Like `locate`, from syntax alone: it infers nothing, and its scope has no locals. */
export function surroundingsOf(analysis: Analysis, span: Span): Location {
  return within(analysisAt(analysis, span).root, span);
}
