import { type Import, type Item, pathOf, type Segment } from './ast';
import { buildName, opaque } from './build-common';
import { Lexer } from './lexer';
import { LimitError, LIMITS } from '../numbers/limits';
import type { Span } from './span';

const KEYWORDS =
  /^(as|const|else|enum|extern|fn|for|if|impl|in|let|loop|match|mod|mut|pub|static|struct|trait|type|use|where|while)$/;

/** A lookup reads every `use` on its way, so these are read straight from their tokens. */
export function buildUse(text: string, span: Span): Item {
  const lexer = new Lexer(text, span.start, span.end);
  const accept = (token: string): boolean => lexer.is(token) && Boolean(lexer.nextCode());
  const word = (): Segment | undefined => {
    if (lexer.kind !== 'word' || KEYWORDS.test(lexer.text)) return undefined;
    const [segment] = pathOf(buildName(text, lexer)).segments;
    lexer.nextCode();
    return segment;
  };
  const imports: Import[] = [];
  const add = (segments: readonly Segment[], isGlobal: boolean, name: string, isSelf = false): true => {
    const [first, last] = [segments[0], segments.at(-1)];
    if (first && last)
      imports.push({ path: { kind: 'path', start: first.start, end: last.end, isGlobal, segments }, name, isSelf });
    return true;
  };
  const tree = (prefix: readonly Segment[], wasGlobal: boolean, depth: number): boolean => {
    if (depth > LIMITS.nesting.value) throw new LimitError('nesting');
    const isGlobal = (accept('::') && prefix.length === 0) || wasGlobal;
    const segments = [...prefix];
    for (let segment; (segment = word()); segments.push(segment)) {
      if (accept('::')) continue;
      const isSelf = segment.name === 'self';
      if (!isSelf || segments.length === 0) segments.push(segment);
      const name = accept('as') ? word() : segments.at(-1);
      return name !== undefined && add(segments, isGlobal, name.name, isSelf);
    }
    if (accept('*')) return add(segments, isGlobal, '*');
    if (!accept('{')) return false;
    while (!accept('}')) if (!tree(segments, isGlobal, depth + 1) || !(accept(',') || lexer.is('}'))) return false;
    return true;
  };
  while (lexer.nextCode() !== 'end' && !lexer.is('use'));
  const isWhole = accept('use') && tree([], false, 0) && (accept(';'), lexer.kind === 'end');
  return isWhole ? { kind: 'useItem', ...span, imports } : opaque(text, span);
}
