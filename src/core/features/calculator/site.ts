import {
  analyseFile,
  type Analysis,
  evaluateNow,
  type Problem,
  resolveName,
  type Scope,
  surroundingsOf,
} from '../../eval';
import { isExpr, type Node } from '../../syntax/ast';
import { type Edit, replacing } from '../../syntax/edit';
import { codeTokens } from '../../syntax/lexer';
import { SourceFile } from '../../syntax/source-file';
import type { Span } from '../../syntax/span';
import { isTarget, limited, rangeTarget, type Target } from '../target/target';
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
  private constructor(
    readonly analysis: Analysis,
    /** One for each cursor. The first decides the names and the type. */
    readonly slots: readonly Slot[],
    /** The numeric type that the place expects. */
    readonly expected: string | undefined,
    private readonly wrapper: Wrapper,
    readonly scope: Scope,
    /** Where the text begins, in the file of that scope. */
    readonly offset: number,
  ) {}

  static at(analysis: Analysis, selections: readonly Span[]): Site {
    const slots = selections.map((selection) => slotAt(analysis, selection));
    const [slot] = slots;
    const isValue = slot?.kind === 'value';
    const base = isValue ? analysis.edited([filled(slot)]) : analysis;
    const wrappers = wrappersAround(base, isValue ? filledSpan(slot) : (slot?.span ?? { start: 0, end: 0 }));
    for (const wrapper of [...wrappers, scratch(analysis)]) {
      const probe = targetIn(wrapper, '1');
      const body = isTarget(probe) && probe.placement === 'tree' && probe.subject.body;
      if (!body || probe.parents.at(-1)?.kind !== 'let' || evaluateNow(probe.subject).kind !== 'value') continue;
      return new Site(analysis, slots, slot && expectedAt(analysis, slot), wrapper, body.scopeAt(probe), probe.start);
    }
    throw new Error('The calculator cannot read an empty file.');
  }

  /** Tells whether a name means nothing, neither in scope nor by a `let`, a `for` or a closure in some text. */
  freeIn(text: string): (name: string) => boolean {
    const bound =
      text
        .match(/\b(?:let|for) [^=]*?(?:=| in )|(?<=[(,]\s*)\|[^|]*\|/g)
        ?.join(' ')
        .split(/\W+/) ?? [];
    return (name) => {
      const found = resolveName(this.scope, name, 'value', this.offset);
      return found.kind === 'doubt' && found.isAbsent === true && !bound.includes(name);
    };
  }

  /** An expression as it is read here, where `type` is expected. */
  target(rust: string, type?: string): Target | Problem {
    return targetIn(this.wrapper, rust, type);
  }

  /** The same for a trial, which spares the copy of the crate if it names nothing. */
  trial(rust: string): Target | Problem {
    const hasNames = codeTokens(rust).some(
      ({ kind, text }, index, all) => kind === 'word' && text !== 'as' && !/^(\.|as)$/.test(all[index - 1]?.text ?? ''),
    );
    return targetIn(hasNames ? this.wrapper : scratch(this.analysis), rust);
  }
}

function scratch({ platform: { pointerWidth } }: Analysis): Wrapper {
  return inFunction(analyseFile(new SourceFile(''), { build: { pointerWidth } }), 0);
}
