import { strongest, untracked } from '../../query';
import { macroCallOf } from '../../syntax/ast';
import type { Entry } from '../../syntax/outline';
import type { SourceFile } from '../../syntax/source-file';
import { contains, firstEndingAfter, type Span } from '../../syntax/span';
import type { Analysis } from '../names/analysis';
import { inventoriesOf, withExpansions } from '../names/inventory';
import type { Decl } from '../names/scope';
import { hasAttribute } from '../names/collector';
import { limitProblem } from '../types/problem';
import { type Con, con, configuredIf, nameOf, prune, type Type } from '../types/type';
import {
  type Crossing,
  isCompiled,
  type Landing,
  landingsIn,
  landingsOf,
  locate,
  type Location,
  tokensAt,
} from './locate';

// What the calls of a macro tell about its definition.

const MOST_CALLERS = 40;

/** Where a file calls a macro outside its definition, and whether it may also be called where that cannot be seen. */
export function callsOf(definition: Decl, file: SourceFile): { calls: Span[]; hasOthers: boolean } {
  const { entry, scope } = definition;
  const { spans, isImported } = mentionsOf(entry.name, file);
  const leavesFile = scope.owners().some((owner) => owner.entry.brace < 0 && hasAttribute(owner, 'macro_use'));
  const calls = spans.filter((span) => !contains(entry, span));
  const hasOthers = leavesFile || isImported || hasAttribute(definition, 'macro_export') !== false;
  return { calls: calls.slice(0, MOST_CALLERS + 1), hasOthers: hasOthers || calls.length > MOST_CALLERS };
}

function mentionsOf(name: string, file: SourceFile): { spans: Span[]; isImported: boolean; isPassedOn: boolean } {
  const spans: Span[] = [];
  let [isImported, isPassedOn] = [false, false];
  for (let at = name ? file.text.indexOf(name) : -1; at >= 0; at = file.text.indexOf(name, at + 1)) {
    const tokens = file.tokensAround(at);
    const index = firstEndingAfter(tokens, at);
    const [before, own, after] = [-1, 0, 1].map((step) => tokens[index + step]?.text);
    if (own !== name) continue;
    if (after === '!' && before !== '!') spans.push({ start: at, end: at + name.length });
    const isInUse = tokens.slice(0, index).findLast(({ text }) => text === 'use' || text === ';')?.text === 'use';
    isImported ||= isInUse;
    // Under another name, or as a macro's argument, it may be called anywhere.
    isPassedOn ||= isInUse ? after === 'as' : after !== '!' && !/^(!|\.|fn|mod)$/.test(before ?? '');
  }
  return { spans, isImported, isPassedOn };
}

/** Follows tokens of macro definitions into each expansion that the crate makes of them. */
class Copies {
  /** Some calls are left out of this build. */
  isConfigured = false;
  /** Some calls cannot be seen or expanded. */
  isPartial = false;
  private readonly crossings: Crossing[] = [];
  private readonly calls = new Map<Entry, Landing[]>();

  /** The places in real code where a span ends up. */
  of(location: Location, span: Span): Landing[] {
    return (landingsOf(location, span, this.crossings) ?? [{ location, span }]).flatMap((landing) => {
      const { decl } = landing.location;
      if (decl?.entry.kind !== 'macro_rules') return landing;
      return this.callsTo(decl).flatMap((call) => this.expanded(call, decl, landing.span));
    });
  }

  private expanded({ location }: Landing, definition: Decl, span: Span): Landing[] {
    const node = location.chain.findLast(macroCallOf);
    const tokensOf = (meant?: Decl): Span[] =>
      meant?.entry === definition.entry ? tokensAt(definition.scope, span) : [];
    const landings = landingsIn(location, node, tokensOf, { areOwn: true, crossings: this.crossings });
    this.isPartial ||= !landings;
    return landings?.flatMap((each) => this.of(each.location, each.span)) ?? [];
  }

  private filesSeeing(definition: Decl): Analysis[] {
    const { scope } = definition;
    if (scope.home.kind === 'block') return [scope.analysis];
    const { inventories, isPartial } = inventoriesOf(scope.crate);
    const leavesCrate = hasAttribute(definition, 'macro_export') !== false;
    this.isPartial ||= leavesCrate || (isPartial && callsOf(definition, scope.analysis.file).hasOthers);
    return [
      ...new Set([
        scope.analysis,
        ...inventories.flatMap((each) => withExpansions(each, ['include'])).map(({ origin }) => origin.analysis),
      ]),
    ];
  }

  private callsTo(definition: Decl): Landing[] {
    const { entry, scope } = definition;
    const known = this.calls.get(entry);
    // Two macros that call each other are not followed.
    this.isPartial ||= known?.length === 0;
    if (known) return known;
    this.calls.set(entry, []);
    const isOwn = (analysis: Analysis, span: Span): boolean => analysis === scope.analysis && contains(entry, span);
    const sites = this.filesSeeing(definition).flatMap((analysis) => {
      const { spans, isPassedOn } = mentionsOf(entry.name, analysis.file);
      this.isPartial ||= isPassedOn;
      return spans.map((span) => ({ analysis, span }));
    });
    const calls = sites.flatMap(({ analysis, span }) => {
      if (isOwn(analysis, span) || this.isPartial) return [];
      if (isCompiled(analysis, span)) return this.of(locate(analysis, span), span);
      this.isConfigured = true;
      return [];
    });
    // Each expansion may call the macro again.
    for (const call of calls)
      for (const { analysis, span } of sites)
        if (isOwn(analysis, span)) calls.push(...this.expanded(call, definition, span));
    this.calls.set(entry, calls);
    return calls;
  }
}

/** The type of a literal in a macro's definition, if it has the same one wherever the crate expands it. */
export function typeInCalls(analysis: Analysis, literal: Span): Type | undefined {
  const copies = new Copies();
  const typeAt = ({ location: { chain, body }, span }: Landing): Type | undefined =>
    chain.flatMap((node) => (node.kind === 'literal' && contains(node, span) && body?.types.get(node)) || [])[0];
  try {
    const types = untracked(() => copies.of(locate(analysis, literal), literal).map(typeAt));
    const [name, other] = new Set(types.map((type) => (type ? nameOf(type) : '')));
    const isConfigured = strongest([
      copies.isConfigured,
      ...types.map((type) => type && (prune(type) as Con).isConfigured),
    ]);
    return name && other === undefined && !copies.isPartial ? configuredIf(isConfigured, con(name)) : undefined;
  } catch (error) {
    // Past a limit it merely has no type.
    return void limitProblem(error);
  }
}
