import type { Block, Expr, Let, Node, NodeOf, Pattern } from '../../syntax/ast';
import { findAll } from '../../syntax/walk';
import { stdRef } from '../items/bounds';
import { iterate } from '../machine/iter';
import { type Run, Stop, unknown } from '../machine/machine';
import { err, Ref, unit, type Variant } from '../machine/values';
import { UNIT } from '../types/type';
import { callTrait, refusal } from './dispatch';
import { type Frame, Jump } from './frame';
import { run } from './interpret';
import { bindOwned, matches } from './patterns';
import { place } from './places';
import { unmetAt } from './user-impls';

export function uncovered(): Stop {
  return new Stop({ kind: 'invalid', message: 'the patterns do not cover every value' });
}

/** A subject is matched where it lies, so that `ref mut` and `_` work as in Rust. */
function subject(frame: Frame, expr: Expr, patterns: readonly Pattern[]): Run<Ref> {
  const isConstant = frame.body.meanings.get(expr)?.kind === 'constant';
  const writes = (node: Node): boolean => node.kind === 'binding' && node.byReference && (isConstant || node.mutable);
  return place(
    frame,
    expr,
    patterns.some((pattern) => findAll(pattern, writes).length > 0),
  );
}

/** Runs a `let` up to its `else`, and tells whether the pattern matched. */
export function* bindLet(frame: Frame, { pattern, value, type }: Let): Run<boolean> {
  if (!value) {
    for (const node of findAll(pattern, (each) => each.kind === 'binding')) {
      const local = frame.body.bindings.get(node)?.local;
      if (local) frame.locals.set(local, Object.assign(Ref.to(unit), { isMoved: true }));
    }
    return true;
  }
  const takesWhole = pattern.kind === 'binding' && !pattern.byReference;
  if (takesWhole || (type && frame.body.mutableDerefs.has(value)))
    return yield* bindOwned(frame, pattern, yield* run(frame, value));
  return yield* matches(frame, pattern, yield* subject(frame, value, [pattern]));
}

function* runStatements(frame: Frame, block: Block): Run {
  for (const statement of block.statements) {
    if (frame.skipped?.has(statement)) continue;
    frame.enter(statement);
    if (statement.kind === 'statement') yield* run(frame, statement.value);
    else if (statement.kind === 'let' && !(yield* bindLet(frame, statement))) {
      if (statement.otherwise) yield* run(frame, statement.otherwise);
      throw uncovered();
    }
  }
  return block.tail ? yield* run(frame, block.tail) : unit;
}

function* runLabelled(frame: Frame, block: Block): Run {
  try {
    return yield* runStatements(frame, block);
  } catch (jump) {
    if (jump instanceof Jump && jump.target === block) return jump.value;
    throw jump;
  }
}

export function runBlock(frame: Frame, block: Block): Run {
  const inside = (block.label ? runLabelled : runStatements)(frame, block);
  return block.flavor === 'const' ? frame.machine.whileCompiling(inside) : inside;
}

export function* runIf(frame: Frame, expr: NodeOf<'if'>): Run {
  const branch = (yield* run(frame, expr.condition)) ? expr.then : expr.otherwise;
  return branch ? yield* run(frame, branch) : unit;
}

/** A guard is tried again for each alternative that matches, so those are taken one by one. */
function* passes(frame: Frame, pattern: Pattern, guard: Expr | undefined, ref: Ref): Run<boolean> {
  const expansion = frame.body.patterns.get(pattern);
  if (expansion) return yield* passes(frame, expansion, guard, ref);
  if (guard && pattern.kind === 'orPattern') {
    for (const option of pattern.options) if (yield* passes(frame, option, guard, ref)) return true;
    return false;
  }
  if (!(yield* matches(frame, pattern, ref))) return false;
  if (!guard || (yield* run(frame, guard))) return true;
  const bindsInAlternative = (node: Pattern): boolean =>
    findAll(node, (each) => each.kind === 'binding' && frame.body.bindings.has(each)).length > 0;
  if (findAll(pattern, (node) => node.kind === 'orPattern').some(bindsInAlternative))
    throw unknown('a guard on nested alternatives that bind names is not supported');
  return false;
}

export function* runTest(frame: Frame, expr: NodeOf<'letCondition' | 'matches'>): Run {
  const [value, guard] = expr.kind === 'matches' ? [expr.subject, expr.guard] : [expr.value];
  return yield* passes(frame, expr.pattern, guard, yield* subject(frame, value, [expr.pattern]));
}

export function* runMatch(frame: Frame, expr: NodeOf<'match'>): Run {
  const ref = yield* subject(
    frame,
    expr.subject,
    expr.arms.map((arm) => arm.pattern),
  );
  for (const arm of expr.arms)
    if (yield* passes(frame, arm.pattern, arm.guard, ref)) return yield* run(frame, arm.body);
  throw uncovered();
}

function* repeat(frame: Frame, expr: NodeOf<'loop' | 'for'>, continues: () => Run): Run {
  for (;;) {
    frame.machine.charge(1);
    try {
      if (!(yield* continues())) return unit;
      yield* run(frame, expr.body);
    } catch (jump) {
      if (!(jump instanceof Jump) || jump.target !== expr) throw jump;
      // Unwinding costs as much as many ordinary steps.
      frame.machine.charge(20);
      if (jump.keyword === 'break') return jump.value;
    }
  }
}

export function runLoop(frame: Frame, expr: NodeOf<'loop'>): Run {
  return repeat(frame, expr, function* () {
    return !expr.condition || (yield* run(frame, expr.condition));
  });
}

export function* runFor(frame: Frame, expr: NodeOf<'for'>): Run {
  let source = yield* run(frame, expr.source);
  const [unmet, more] = unmetAt(frame, expr);
  if (unmet && (more || unmet.name !== 'IntoIterator')) throw refusal(more ?? unmet);
  if (unmet)
    source = yield* callTrait(frame, stdRef('iter::IntoIterator', unmet.types[0] ?? UNIT), 'into_iter', [source], expr);
  const items = iterate(frame.machine, source);
  return yield* repeat(frame, expr, function* () {
    frame.at(expr.source);
    const item = yield* items.next();
    if (item !== undefined && !(yield* bindOwned(frame, expr.pattern, item))) throw uncovered();
    return item !== undefined;
  });
}

function jumpOut(jump: Jump): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- an Error would capture a stack on every `break`
  throw jump;
}

export function* runJump(frame: Frame, expr: NodeOf<'jump'>): Run {
  return jumpOut(new Jump(expr.keyword, frame.body.jumps.get(expr), expr.value ? yield* run(frame, expr.value) : unit));
}

export function* runTry(frame: Frame, expr: NodeOf<'try'>): Run {
  const wrapper = (yield* run(frame, expr.operand)) as Variant;
  if (wrapper.succeeded) return wrapper.payload;
  const [{ types: [outer = UNIT, inner = UNIT] = [] } = {}] = frame.instance.unmet(expr);
  const converted =
    outer === inner
      ? wrapper
      : err(yield* callTrait(frame, stdRef('convert::From', outer, [inner]), 'from', [wrapper.payload], expr));
  return jumpOut(new Jump('return', undefined, converted));
}
