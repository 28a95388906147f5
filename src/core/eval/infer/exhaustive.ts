import { append } from '../../collections';
import { intType } from '../../numbers/integer';
import { LimitError, LIMITS } from '../../numbers/limits';
import { nested } from '../../query';
import type { Expr, Node, NodeOf, Pattern } from '../../syntax/ast';
import { fieldTypes, shapesOf } from '../items/data-types';
import { hasCfgVariant } from '../items/discriminants';
import { declOf } from '../names/scope';
import { limitProblem } from '../types/problem';
import { argOf, argsOf, lengthOf, nameOf, peelReferences, type Type } from '../types/type';
import type { Context } from './context';
import { isRest, positions } from './pattern';

/** `undefined` matches anything. */
type Cell = Pattern | undefined;
type Matrix = readonly (readonly Cell[])[];

/** One way that a value can be built, and what a pattern asks of its fields; nothing if it does not match. */
interface Case {
  readonly fields: readonly Type[];
  /** The number, or the variant's index. */
  readonly key?: bigint | number;
  readonly specialise: (pattern: Pattern) => readonly Cell[] | undefined;
}

function scalar(expr: Expr): bigint | undefined {
  if (expr.kind === 'unary') {
    const operand = scalar(expr.operand);
    return operand === undefined ? undefined : -operand;
  }
  if (expr.kind !== 'literal') return undefined;
  const { literal } = expr;
  return literal.form === 'int' || literal.form === 'byte' || literal.form === 'bool'
    ? BigInt(literal.value)
    : undefined;
}

/** Finds a value that no pattern matches. Whatever it cannot read counts as matched, so it only ever under-reports. */
class Coverage {
  private tried = 0;

  constructor(private readonly cx: Context) {}

  private alternatives(cell: Cell): Cell[] {
    if (!cell || cell.kind === 'wildcard' || cell.kind === 'rest' || cell.kind === 'opaque') return [undefined];
    if (cell.kind === 'macroPattern') return this.alternatives(this.cx.body.patterns.get(cell));
    if (cell.kind === 'orPattern') return cell.options.flatMap((option) => this.alternatives(option));
    if (cell.kind === 'referencePattern') return this.alternatives(cell.inner);
    return cell.kind === 'binding' && this.cx.body.bindings.has(cell) ? this.alternatives(cell.inner) : [cell];
  }

  private scalarCases(min: bigint, max: bigint, patterns: readonly Pattern[]): Case[] {
    const range = (pattern: Pattern): [bigint, bigint] => {
      const single = pattern.kind === 'valuePattern' ? pattern.value : undefined;
      const [from, to] = pattern.kind === 'rangePattern' ? [pattern.from, pattern.to] : [single, single];
      const high = to && scalar(to);
      const excluded = pattern.kind === 'rangePattern' && !pattern.inclusive ? 1n : 0n;
      return [(from && scalar(from)) ?? min, high === undefined ? max : high - excluded];
    };
    const ranges = new Map(patterns.map((pattern) => [pattern, range(pattern)]));
    const samples = new Set([min, ...[...ranges.values()].flatMap(([low, high]) => [low, high + 1n])]);
    return [...samples]
      .filter((sample) => sample >= min && sample <= max)
      .map((sample) => ({
        fields: [],
        key: sample,
        specialise: (pattern) => {
          const [low, high] = ranges.get(pattern) ?? [min, max];
          return low <= sample && sample <= high ? [] : undefined;
        },
      }));
  }

  private listCase(fields: readonly Type[]): Case {
    return {
      fields,
      specialise: (pattern) => {
        if (pattern.kind !== 'tuplePattern' && pattern.kind !== 'slicePattern') return [];
        const indexes = positions(pattern.items, fields.length, isRest);
        return indexes && fields.map((_, index) => pattern.items[indexes.indexOf(index)]);
      },
    };
  }

  private cases(type: Type, patterns: readonly Pattern[]): Case[] | undefined {
    const name = nameOf(type);
    const int = intType(name, this.cx.scope.analysis.platform);
    if (int || name === 'bool') return this.scalarCases(int?.min ?? 0n, int?.max ?? 1n, patterns);
    if (name === 'tuple') return [this.listCase(argsOf(type))];
    if (name === 'array' || name === 'slice') {
      const longest = Math.max(
        ...patterns.map((pattern) =>
          pattern.kind === 'slicePattern' ? pattern.items.filter((item) => !isRest(item)).length : 0,
        ),
      );
      const length = name === 'array' ? lengthOf(argOf(type, 1)) : undefined;
      if (name === 'array' && (length ?? Infinity) > 64) return undefined;
      const lengths = length === undefined ? Array.from({ length: longest + 2 }, (_, count) => count) : [length];
      return lengths.map((count) => this.listCase(Array<Type>(count).fill(argOf(type))));
    }
    const decl = declOf(type);
    if (decl && hasCfgVariant(decl)) return undefined;
    return shapesOf(type)?.map((shape) => {
      const list = this.listCase(fieldTypes(type, shape));
      return {
        fields: list.fields,
        key: shape.index,
        specialise: (pattern) => {
          if (pattern.kind !== 'structPattern') return list.specialise(pattern);
          return shape.fieldNames.map((field) => pattern.fields.find((each) => each.name === field)?.pattern);
        },
      };
    });
  }

  /** The key of the one case that a pattern can match, if it has such. */
  private keyOf(cell: Cell): Case['key'] {
    const meaning = cell && this.cx.body.meanings.get(cell.kind === 'valuePattern' ? cell.value : cell);
    if (meaning?.kind === 'constructor') return meaning.shape.index;
    return cell?.kind === 'valuePattern' ? scalar(cell.value) : undefined;
  }

  hasGap(matrix: Matrix, types: readonly Type[]): boolean {
    // A variant that holds an unseen or empty type needs no arm.
    const mayBeEmpty = (type: Type): boolean =>
      ['', '!', 'Infallible'].includes(nameOf(type)) || declOf(type) !== undefined;
    if (matrix.length === 0) return !types.some(mayBeEmpty);
    const [first, ...others] = types;
    if (!first) return false;
    const rows = matrix.flatMap(([head, ...tail]) => this.alternatives(head).map((cell) => ({ cell, tail })));
    const patterns = rows.flatMap(({ cell }) => cell ?? []);
    const cases = patterns.length > 0 ? this.cases(peelReferences(first), patterns) : undefined;
    if (!cases)
      return this.hasGap(
        rows.map(({ tail }) => tail),
        others,
      );
    const byKey = new Map<Case['key'], typeof rows>();
    for (const row of rows) append(byKey, this.keyOf(row.cell), row);
    return cases.some(({ fields, key, specialise }) => {
      const candidates = key === undefined ? rows : [...(byKey.get(key) ?? []), ...(byKey.get(undefined) ?? [])];
      if ((this.tried += 1 + candidates.length) > LIMITS.coverage.value) throw new LimitError('coverage');
      const narrowed = candidates.flatMap(({ cell, tail }) => {
        const cells = cell ? specialise(cell) : [];
        return cells ? [[...fields.map((_, index) => cells[index]), ...tail]] : [];
      });
      return nested(() => this.hasGap(narrowed, [...fields, ...others]));
    });
  }
}

export function requireExhaustive(cx: Context, node: Node, patterns: readonly Pattern[], type: Type): void {
  const isCatchAll = (pattern: Pattern): boolean =>
    pattern.kind === 'wildcard' || (pattern.kind === 'binding' && !pattern.inner && cx.body.bindings.has(pattern));
  if (patterns.some(isCatchAll)) return;
  cx.finalChecks.push(() => {
    const matrix = patterns.map((pattern) => [pattern]);
    try {
      if (new Coverage(cx).hasGap(matrix, [type])) cx.invalid(node, 'the patterns do not cover every value');
    } catch (error) {
      cx.unevaluated(node, limitProblem(error).message);
    }
  });
}

export function requireNonEmptyRange(cx: Context, pattern: NodeOf<'rangePattern'>): void {
  const [low, high] = [pattern.from, pattern.to].map((end) => end && scalar(end));
  if (low === undefined || high === undefined || low < high || (low === high && pattern.inclusive)) return;
  cx.invalid(pattern, 'this range pattern is empty');
}
