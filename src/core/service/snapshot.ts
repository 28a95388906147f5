import { Recent } from '../collections';
import { analyseFile, type Analysis, buildOf, type Choices, type Definition, type Missing } from '../eval';
import type { Idiom } from '../features/idioms/idiom';
import { query } from '../query';
import { firstTokens } from '../syntax/lexer';
import { SourceFile } from '../syntax/source-file';
import type { Span } from '../syntax/span';
import type { Documents } from './documents';
import type { FilePosition, FileRanges } from './protocol';

/** Enough for a prompt, the inspector and a hover at once. */
const MOST_KEPT = 4;

const keptWith = query((_: Analysis) => new Recent<string, unknown>(MOST_KEPT));

export const emptyText = query((choices: Choices) => analyseFile(new SourceFile(''), { build: buildOf(choices) }), {
  keys: (choices) => [JSON.stringify(choices)],
});

/** Opening the definition of every function that the mouse passes would cost more than it tells. */
function isCall({ file, offset }: Missing): boolean {
  const [, next, after] = firstTokens(file.text, { start: offset, end: file.text.length }, 3);
  return next?.text === '(' || (next?.text === '::' && after?.text === '<');
}

export interface ServiceParts {
  /** The target of the machine that this runs on. */
  readonly host: string;
  readonly idioms: () => readonly Idiom[];
}

/** The document of one request, with the others that its definition links lead to. */
export class Snapshot {
  readonly ranges: readonly Span[];
  readonly choices: Choices;
  private readonly sources = new Map<SourceFile, Omit<FilePosition, 'offset'>>();

  constructor(
    readonly documents: Documents,
    readonly parts: ServiceParts,
    readonly at: FileRanges,
  ) {
    this.ranges = at.ranges;
    this.choices = { ...at.settings, host: parts.host };
  }

  private open({ uri, version }: Pick<FileRanges, 'uri' | 'version'>): Analysis | undefined {
    if (uri === undefined) return emptyText(this.choices);
    const analysis = this.documents.analysis(uri, version, this.choices);
    if (analysis) this.sources.set(analysis.file, { uri, version });
    return analysis;
  }

  private readonly base = query((): Analysis => {
    const analysis = this.open(this.at);
    if (!analysis) throw new Error(`Version ${this.at.version} of ${this.at.uri} is not open.`);
    return analysis;
  });

  /** A fork with the links in place, since the crate itself has kept what it could not resolve. */
  private readonly linked = query((): Analysis => {
    const links = new Map<Analysis, Map<number, Definition>>();
    const forked = query((each: Analysis) => each.withLinks(links.get(each) ?? new Map()));
    for (const { from, to } of this.at.links) {
      const [source, target] = [this.open(from), this.open(to)];
      // Between Cargo's crates every path has been followed already, and for the right build.
      if (!source || !target || (source.crate.parts.package && target.crate.parts.package)) continue;
      const definition = { analysis: () => forked(target), offset: to.offset };
      links.set(source, (links.get(source) ?? new Map<number, Definition>()).set(from.offset, definition));
    }
    return links.size > 0 ? forked(this.base()) : this.base();
  });

  get analysis(): Analysis {
    return this.linked();
  }

  /** The first range. */
  get range(): Span {
    return this.ranges[0] ?? { start: 0, end: 0 };
  }

  /** What a prompt works out once, and needs again for each keystroke. */
  kept<Value>(name: string, make: () => Value): Value {
    return keptWith(this.base()).get(JSON.stringify([name, this.ranges, this.at.links]), make) as Value;
  }

  /** The names that are worth asking a definition provider about. */
  positionsOf(missing: readonly (Missing | undefined)[]): FilePosition[] {
    return missing.flatMap((each) => {
      const source = each && !this.analysis.isProse && !isCall(each) && this.sources.get(each.file);
      return source ? { ...source, offset: each.offset } : [];
    });
  }
}
