import { readBuild } from '../../query';
import { lastSegment, type Path } from '../../syntax/ast';
import type { Doubt } from '../types/problem';
import { isShared } from './modules';
import { resolveWithin } from './resolve';
import type { Resolved, ResolvedPath } from './resolved';
import type { Scope } from './scope';
import type { Namespace } from './std-paths';

/** What another file says a path's last name is, or a doubt that lets the editor go and ask. */
export function resolveElsewhere({ analysis, file }: Scope, path: Path, doubt: Doubt): Resolved {
  const { start, nameEnd: end } = lastSegment(path);
  const offset = file.expansion ? file.expansion.writtenAt({ start, end })?.start : start;
  const missing = offset === undefined ? undefined : { file: analysis.file, offset };
  return (
    (missing && analysis.linked(missing.offset)) ?? {
      kind: 'doubt',
      doubt: { reason: doubt.reason, code: 'foreign', missing },
    }
  );
}

export function resolvePath(scope: Scope, path: Path, namespace: Namespace): ResolvedPath {
  const resolved = resolveWithin(scope, path, namespace);
  const { target } = resolved;
  // In a file that is compiled twice, a name from outside may mean something else the other time.
  const home =
    'decl' in target && target.decl.scope.crate === scope.crate ? target.decl.scope.analysis : scope.analysis;
  readBuild(home !== scope.analysis && isShared(scope.analysis) && !isShared(home));
  return target.kind === 'doubt' && !target.isSettled && !target.local
    ? { target: resolveElsewhere(scope, path, target.doubt) }
    : resolved;
}
