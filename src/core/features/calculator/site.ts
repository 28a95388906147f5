import {
  analyseFile,
  type Analysis,
  type Body,
  evaluate,
  isA,
  type Problem,
  resolveName,
  type Scope,
  surroundingsOf,
} from '../../eval';
import { isExpr, type Node } from '../../syntax/ast';
import { type Edit, movingBy, replacing } from '../../syntax/edit';
import { codeTokens, type Token } from '../../syntax/lexer';
import { SourceFile } from '../../syntax/source-file';
import type { Span } from '../../syntax/span';
import { isTarget, limited, rangeTarget, type Target } from '../selection/target';
import { expectedAt, filled, filledSpan, type Slot, slotAt } from './slot';

// The calculator's text is written into a copy of the document, as a `let` beside the cursor. So it sees what code there sees.

/** Where that `let` can go: `lead` and `trail` replace `span` of the analysis's text, with the `let` between them. */
interface Wrapper {
  readonly analysis: Analysis;
  readonly span: Span;
  readonly lead: string;
  readonly trail: string;
}

function inFunction(analysis: Analysis, offset: number): Wrapper {
  return { analysis, span: { start: offset, end: offset }, lead: ' fn bitwright() { ', trail: ' } ' };
}

function wrapperIn(analysis: Analysis, node: Node, offset: number): Wrapper[] {
  if (node.kind !== 'block')
    return isExpr(node) ? [{ analysis, span: node, lead: '{ ', trail: ` ${analysis.file.slice(node)} }` }] : [];
  const next = node.statements.find(({ end }) => end > offset) ?? node.tail;
  const start = next?.start ?? node.statements.at(-1)?.end ?? node.start + 1;
  return [{ analysis, span: { start, end: start }, lead: ' ', trail: ' ' }];
}

/** The nearest first. */
function wrappersAround(analysis: Analysis, span: Span): Wrapper[] {
  const { chain, scope } = surroundingsOf(analysis, { start: span.start, end: Math.max(span.end, span.start + 1) });
  const container =
    scope.chain().find(({ kind, owner }) => kind === 'module' || /^(impl|trait)$/.test(owner?.entry.kind ?? '')) ??
    scope;
  const opening = container.parts.isFile ? 0 : (container.owner?.entry.brace ?? -1) + 1;
  return [
    ...chain.toReversed().flatMap((node) => (node.kind === 'opaque' ? [] : wrapperIn(analysis, node, span.start))),
    inFunction(analysis, container.entries.findLast(({ end }) => end <= span.start)?.end ?? opening),
  ];
}

function targetIn({ analysis, span, lead, trail }: Wrapper, rust: string, type?: string): Target | Problem {
  const head = `${lead}let _${type ? `: ${type}` : ''} = `;
  const start = span.start + head.length;
  const edit: Edit = replacing(span, `${head}${rust};${trail}`);
  return limited(() => rangeTarget(analysis.edited([edit]), { start, end: start + rust.length }));
}

export class Site {
  /** The numeric type that the place expects. */
  readonly expected: string | undefined;
  /** Code that is not understood takes the value. */
  readonly isUnchecked: boolean;
  readonly scope: Scope;
  /** Where the text begins, in the file of that scope. */
  readonly offset: number;

  private constructor(
    readonly analysis: Analysis,
    /** One for each cursor. The first decides the names and the type. */
    readonly slots: readonly Slot[],
    /** The document with the stand-in at each of them. */
    readonly base: Analysis,
    private readonly wrapper: Wrapper,
    /** The body around the text, as it is without any. */
    readonly body: Body,
    probe: Span,
  ) {
    const { type, isUnseen } = slots[0] ? expectedAt(analysis, slots[0]) : {};
    this.expected = type;
    this.isUnchecked = isUnseen === true || slots.some(({ kind }) => kind === 'unread');
    this.scope = body.scopeAt(probe);
    this.offset = probe.start;
  }

  static at(analysis: Analysis, selections: readonly Span[]): Site {
    const slots = selections.map((selection) => slotAt(analysis, selection));
    const standIns = slots.flatMap((slot) => (slot.kind === 'value' ? filled(slot) : []));
    const base = standIns.length > 0 ? analysis.edited(standIns) : analysis;
    const [first] = slots;
    const { start, end } = first ? filledSpan(first) : { start: 0, end: 0 };
    const shift = movingBy(standIns.filter((edit) => edit.start !== first?.span.start))(start) - start;
    for (const wrapper of [...wrappersAround(base, { start: start + shift, end: end + shift }), scratch(analysis)]) {
      const probe = targetIn(wrapper, '1');
      const body = isTarget(probe) && probe.placement === 'tree' && probe.subject.body;
      if (body && probe.parents.at(-1)?.kind === 'let' && evaluate(probe.subject).kind === 'value')
        return new Site(analysis, slots, base, wrapper, body, probe);
    }
    throw new Error('The calculator cannot read an empty file.');
  }

  /** Tells whether a name means nothing, neither in scope nor by a `let`, a `for` or a closure in some text. */
  freeIn(text: string): (name: string) => boolean {
    let ends: readonly string[] = [];
    const bound = codeTokens(text).flatMap(({ text: own }, at, tokens) => {
      if (ends.includes(own)) ends = [];
      else if (own === 'let' || own === 'for') ends = ['=', 'in'];
      else if (own === '|' && ['(', ','].includes(tokens[at - 1]?.text ?? '')) ends = ['|'];
      return ends.length > 0 ? own : [];
    });
    return (name) => {
      const found = resolveName(this.scope, name, 'value', this.offset);
      return found.kind === 'doubt' && found.isAbsent === true && !bound.includes(name);
    };
  }

  /** An expression as it is read here, where `type` is expected. Plain numbers spare the copy of the crate. */
  target(rust: string, type?: string): Target | Problem {
    const isPlain = !isA(type, 'pointerSized') && codeTokens(rust).every(meansTheSameAnywhere);
    return targetIn(isPlain ? scratch(this.analysis) : this.wrapper, rust, type);
  }
}

const PORTABLE_METHODS = /^(pow[if]?|sqrt|i?log(2|10)|ln|round|floor|ceil|abs|min|max|count_ones)$/;

function meansTheSameAnywhere({ kind, text }: Token, index: number, tokens: readonly Token[]): boolean {
  const previous = tokens[index - 1]?.text;
  const isKnown =
    text === 'as' ||
    (previous === 'as' && /^[iuf]\d+$/.test(text)) ||
    (previous === '.' && PORTABLE_METHODS.test(text));
  return kind === 'word' ? isKnown : !text.endsWith('size');
}

function scratch({ platform: { pointerWidth } }: Analysis): Wrapper {
  return inFunction(analyseFile(new SourceFile(''), { build: { pointerWidth } }), 0);
}
