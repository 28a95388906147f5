import { type Binding, type Expr, isExpr, type Node } from '../../syntax/ast';
import { contains, sameSpan, type Span } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import type { Body, Meaning } from '../infer/body';
import { shapesOfDecl } from '../items/data-types';
import { discriminantType } from '../items/repr';
import { unknown } from '../machine/machine';
import type { Analysis } from '../names/analysis';
import type { Decl } from '../names/scope';
import { fresh } from '../types/type';
import { typeText } from '../types/type-text';
import { pathValue } from './calls';
import { discriminantOf, outerLocal } from './constants';
import { expressionSubject, type Subject } from './evaluate';
import { Frame } from './frame';
import { landingsOf, locate } from './locate';
import { usesIn } from './uses';

export function variantSubject(decl: Decl, index: number): Subject {
  const shape = shapesOfDecl(decl)[index];
  if (!shape) throw new RangeError(`\`${decl.entry.name}\` has no variant ${index}.`);
  return {
    platform: decl.scope.analysis.platform,
    type: discriminantType(decl),
    isConst: true,
    run: (machine) => discriminantOf(machine, shape),
  };
}

/** A name in a pattern: the local that it binds, or the constant that it stands for. */
export function bindingSubject(body: Body, binding: Binding): Subject | undefined {
  const type = body.types.get(binding);
  const local = body.bindings.get(binding)?.local;
  const run: Subject['run'] = (machine) =>
    local ? outerLocal(machine, local) : pathValue(new Frame(machine, body), binding);
  return type && { platform: body.scope.analysis.platform, type, body, isConst: false, run };
}

/** What a name stands for. The locals that an expression binds itself are new in each copy of it. */
function referent(meaning: Meaning, within: Expr): object | undefined {
  if (meaning.kind === 'local') return contains(within, meaning.local.binding) ? undefined : meaning.local;
  if (meaning.kind === 'builtin') return meaning.row;
  if (meaning.kind === 'parameter') return undefined;
  return meaning.kind === 'constructor' ? meaning.shape : meaning.decl;
}

/** The types in an expression and what its names mean, for telling whether two copies of it are the same. */
function fingerprint(body: Body, expr: Expr): unknown[] {
  const code = (node: Node): Node[] =>
    findAll(node, () => true).flatMap((each) =>
      body.expansions.has(each) ? code(body.expansions.get(each) as Expr) : each,
    );
  return code(expr).flatMap((node) => {
    const [type, meaning] = [body.types.get(node), body.meanings.get(node)];
    const named = meaning && referent(meaning, expr);
    // A local that changes may have another value at each copy.
    const varies = named && meaning.kind === 'local' && usesIn(body).canChange(meaning.local);
    return [type && typeText(type), body.problems.has(node), varies ? node : named];
  });
}

/** An expression among a macro's arguments, as the expansion uses it. Nothing if it is not used as an expression there. */
export function passedSubject(analysis: Analysis, written: Span): Subject | undefined {
  const copies = (landingsOf(locate(analysis, written), written) ?? []).flatMap(
    ({ location: { chain, body }, span }) => {
      const expr = chain.findLast(
        (node): node is Expr => isExpr(node) && sameSpan(node, span) && (body?.types.has(node) ?? false),
      );
      return expr && body ? { body, expr } : [];
    },
  );
  const [first, ...others] = copies;
  if (!first) return undefined;
  const subject = expressionSubject(first.body, first.expr);
  const own = others.length > 0 ? fingerprint(first.body, first.expr) : [];
  const other = others.find(({ body, expr }) => fingerprint(body, expr).some((part, index) => part !== own[index]));
  if (!other) return subject;
  const types = new Set(
    [subject.type, other.body.types.get(other.expr) ?? fresh()].map((type) => `\`${typeText(type)}\``),
  );
  const message = `the macro uses this ${types.size > 1 ? `both as ${[...types].join(' and as ')}` : 'in more than one meaning'}`;
  return {
    ...subject,
    type: types.size > 1 ? fresh('any', { reason: message }) : subject.type,
    run: () => {
      throw unknown(message);
    },
  };
}
