import { evaluate } from '../../eval';
import { narrowestHolding } from '../../numbers/integer';
import { STEP_BUDGETS } from '../../numbers/limits';
import { forReading } from '../../numbers/radix';
import { type Expr, isExpr } from '../../syntax/ast';
import { tokenize } from '../../syntax/lexer';
import { findAll, visit } from '../../syntax/walk';
import { remarksOf, WARNING } from '../hover/remarks';
import { isMeantAsPower, literalTrap, operatorTrap } from '../hover/traps';
import { caveatNotes } from '../messages';
import { expressionTarget } from '../selection/target';
import { literalIn } from '../selection/written-number';
import type { Calculation } from './calculate';
import type { Fix } from '../../syntax/near-miss';

const MOST_LITERALS = 20;

/** What the hover would say of a calculation, and what else may have been meant. */
export function notesOn(
  { result, target, exact, rust, fixes = [] }: Calculation,
  typed: string,
): { notes: string[]; fixes: Fix[] } {
  const { body, expr } = target?.subject ?? {};
  if (!target || !body || !expr || typeof result === 'bigint') return { notes: [], fixes: [...fixes] };
  const literals: Expr[] = [];
  // A literal is taken with its minus.
  visit(expr, (node) => !(isExpr(node) && literalIn(node) && literals.push(node)));
  const ofLiterals = literals.slice(0, MOST_LITERALS).map((literal) => {
    const own = expressionTarget(body, literal, 'tree', []);
    return result.kind === 'value' && literalTrap(own, evaluate(own.subject, STEP_BUDGETS.hover));
  });
  const isCut = tokenize(typed).some(({ kind, text }) => kind === 'comment' && /^\/\/\s*[\d(]/.test(text));
  const warnings = [
    operatorTrap(target, true),
    ...ofLiterals,
    isCut && '`//` begins a comment. `/` divides integers.',
    exact !== undefined && `With no other type this is an \`i32\`, which cannot hold ${forReading(exact)}.`,
  ];
  const hasPower = findAll(expr, (node) => isMeantAsPower(node, true)).length > 0;
  const wider = exact !== undefined && narrowestHolding(exact, false)?.name;
  return {
    notes: [
      ...warnings.flatMap((warning) => (warning ? WARNING + warning : [])),
      ...(result.kind === 'value'
        ? [...(exact === undefined ? remarksOf(target, result) : []), ...caveatNotes(result, target.analysis)]
        : []),
    ],
    fixes: [
      ...fixes,
      ...(hasPower ? [{ title: 'As a power', typed: typed.replaceAll('^', '**') }] : []),
      ...(wider && rust ? [{ title: `In \`${wider}\``, typed: rust.replace(/\b\d\w*/, `$&${wider}`) }] : []),
    ],
  };
}
