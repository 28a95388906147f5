// How far a fragment such as `$e:expr` reaches in a macro's tokens. It follows Rust's grammar, and builds nothing.
import { type Edition, LATEST_EDITION } from './edition';
import { type Fragment, isGroup, isLiteralToken, tokenLength, type Tree, withoutFragments } from './token-tree';

/** A macro cannot be expanded; the message says why. */
export class Unexpandable extends Error {}

const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));

const BLOCK_LIKE = words('if match while for loop unsafe');
const EXPRESSION_KEYWORDS = words('if match while for loop unsafe async move static return break continue const let _');
const OTHER_KEYWORDS = words(
  'as dyn else enum extern fn impl in mod mut pub ref struct trait type use where await abstract become final macro override priv typeof unsized virtual',
);
const TYPE_STARTS = words('& && * ! ? < << :: _ fn unsafe extern for impl dyn');
const PREFIXES = words('- ! * & &&');
const RANGES = words('.. ..= ...');
const INFIXES = words('+ - * / % ^ & | << >> && || == != < > <= >= = += -= *= /= %= ^= &= |= <<= >>=');
export const ITEM_STARTS = words('pub fn struct enum mod impl trait use type static extern macro_rules');
const ANGLES: Readonly<Record<string, number>> = {
  '<': 1,
  '<<': 2,
  '>': -1,
  '>>': -2,
  '>=': -Infinity,
  '>>=': -Infinity,
};

function isCaptured(tree: Tree | undefined, ...specifiers: string[]): tree is Fragment {
  return tree?.kind === 'fragment' && specifiers.includes(tree.specifier);
}

function isName(tree: Tree | undefined): boolean {
  return (
    tree?.kind === 'word' &&
    !isLiteralToken(tree) &&
    !EXPRESSION_KEYWORDS.has(tree.text) &&
    !OTHER_KEYWORDS.has(tree.text)
  );
}

function isCapturedLiteral(tree: Tree | undefined): boolean {
  if (!isCaptured(tree, 'literal', 'expr')) return false;
  const [only, more] = withoutFragments(tree.trees).filter((each, index) => index > 0 || each.text !== '-');
  return !more && isLiteralToken(only);
}

function beginsPath(tree: Tree): boolean {
  return isName(tree) || ['::', '<', '<<'].includes(tree.text) || isCaptured(tree, 'path');
}

function beginsExpression(tree: Tree): boolean {
  return (
    beginsPath(tree) ||
    isLiteralToken(tree) ||
    isGroup(tree) ||
    tree.kind === 'lifetime' ||
    isCaptured(tree, 'expr', 'literal', 'block') ||
    [EXPRESSION_KEYWORDS, PREFIXES, RANGES].some((set) => set.has(tree.text)) ||
    ['|', '||', '#'].includes(tree.text)
  );
}

function beginsType(tree: Tree): boolean {
  return (
    isName(tree) ||
    TYPE_STARTS.has(tree.text) ||
    tree.kind === 'lifetime' ||
    isGroup(tree, '(') ||
    isGroup(tree, '[') ||
    isCaptured(tree, 'ty', 'path')
  );
}

function beginsPattern(tree: Tree): boolean {
  return (
    beginsPath(tree) ||
    isLiteralToken(tree) ||
    ['_', 'ref', 'mut', '(', '[', '&', '&&', '-', '..', '...'].includes(tree.text) ||
    isCaptured(tree, 'pat', 'expr', 'literal', 'ty', 'meta')
  );
}

/**
 * Finds where a piece of syntax ends. It need not look inside brackets or reject anything: once
 * rustc has begun a fragment, an error in it is the end of the build, not a reason to try another rule.
 */
class Skipper {
  constructor(
    private readonly trees: readonly Tree[],
    public at: number,
  ) {}

  private get next(): Tree | undefined {
    return this.trees[this.at];
  }

  private accept(...texts: string[]): boolean {
    return this.acceptIf(texts.includes(this.next?.text ?? ''));
  }

  private acceptIf(holds: boolean): boolean {
    if (holds) this.at++;
    return holds;
  }

  private expect(holds: boolean): void {
    if (!holds) throw new Unexpandable('its arguments cannot be read');
  }

  private angles(): void {
    let depth = 0;
    do {
      depth += this.next?.kind === 'punct' ? (ANGLES[this.next.text] ?? 0) : 0;
      // rustc would split a token such as `>>` here.
      this.expect(depth >= 0 && this.at++ < this.trees.length);
    } while (depth > 0);
  }

  private get atAngle(): boolean {
    return this.next?.text === '<' || this.next?.text === '<<';
  }

  private attributes(): void {
    while (this.accept('#')) this.expect(this.accept('['));
  }

  path(isType: boolean): void {
    if (this.acceptIf(isCaptured(this.next, 'path', 'ty'))) return;
    if (this.atAngle) this.angles();
    this.accept('::');
    do {
      if (this.atAngle) this.angles();
      else this.expect(this.acceptIf(this.next?.kind === 'word'));
      if (isType && this.atAngle) this.angles();
      else if (isType && this.accept('(') && this.accept('->')) this.type(false);
    } while (this.accept('::'));
  }

  private macroArguments(): boolean {
    return this.next?.text === '!' && isGroup(this.trees[this.at + 1]) && (this.at += 2) > 0;
  }

  type(allowsPlus = true): void {
    if (this.acceptIf(isCaptured(this.next, 'ty')) || this.accept('(', '[', '!', '_')) return;
    if (this.accept('&', '&&', '*')) {
      this.acceptIf(this.next?.kind === 'lifetime');
      this.accept('mut', 'const');
      return this.type(false);
    }
    do {
      this.accept('dyn', 'impl');
      if (this.accept('for', 'use')) this.angles();
      while (this.accept('?', 'unsafe', 'extern') || this.acceptIf(this.next?.kind === 'string'));
      if (!this.acceptIf(this.next?.kind === 'lifetime') && !this.accept('(')) this.path(true);
    } while (!this.macroArguments() && allowsPlus && this.accept('+'));
  }

  private patternAtom(): void {
    while (this.accept('&', '&&', 'ref', 'mut', '-'));
    if (
      this.accept('(', '[', '_') ||
      this.acceptIf(isLiteralToken(this.next) || isCaptured(this.next, 'pat', 'expr', 'literal'))
    )
      return;
    if (RANGES.has(this.next?.text ?? '')) return;
    this.path(false);
    if (this.accept('@')) this.pattern(false);
    else if (!this.macroArguments()) this.accept('(', '{');
  }

  pattern(allowsAlternatives: boolean): void {
    if (allowsAlternatives) this.accept('|');
    do {
      this.patternAtom();
      if (this.accept(...RANGES) && this.next && beginsPattern(this.next)) this.patternAtom();
    } while (allowsAlternatives && this.accept('|'));
  }

  block(): void {
    this.expect(this.accept('{') || this.acceptIf(isCaptured(this.next, 'block', 'expr', 'stmt')));
  }

  private closure(allowsStruct: boolean): void {
    while (!this.accept('||') && this.accept('|', ',') && !this.accept('|')) {
      this.attributes();
      this.pattern(false);
      if (this.accept(':')) this.type();
      if (this.accept('|')) break;
    }
    if (!this.accept('->')) return this.expression(allowsStruct);
    this.type();
    this.block();
  }

  private optionalExpression(allowsStruct: boolean): void {
    if (this.next && beginsExpression(this.next) && (allowsStruct || this.next.text !== '{'))
      this.expression(allowsStruct);
  }

  private operand(allowsStruct: boolean): void {
    if (this.acceptIf(this.next?.kind === 'lifetime')) this.expect(this.accept(':'));
    while (this.accept('async', 'static', 'move'));
    if (this.next?.text === '|' || this.next?.text === '||') return this.closure(allowsStruct);
    if (this.accept('return', 'break', 'continue')) {
      this.acceptIf(this.next?.kind === 'lifetime');
      return this.optionalExpression(allowsStruct);
    }
    if (this.accept('let')) {
      this.pattern(true);
      this.expect(this.accept('='));
      return this.expression(allowsStruct);
    }
    if (this.accept('loop', 'unsafe', 'const')) return this.block();
    const isLoop = this.accept('for');
    if (isLoop) this.pattern(true);
    if (isLoop ? this.accept('in') : this.accept('if', 'match', 'while')) {
      this.expression(false);
      this.block();
      if (this.accept('else')) this.operand(allowsStruct);
      return;
    }
    const { next } = this;
    if (
      this.accept('_') ||
      this.acceptIf(isGroup(next) || isLiteralToken(next) || isCaptured(next, 'expr', 'literal', 'block'))
    )
      return;
    this.path(false);
    if (!this.macroArguments() && allowsStruct) this.accept('{');
  }

  private postfixes(): void {
    for (;;) {
      if (this.accept('as')) this.type(false);
      else if (this.accept('.')) {
        this.at++;
        if (this.accept('::')) this.angles();
      } else if (!this.accept('?', '(', '[')) return;
    }
  }

  expression(allowsStruct = true): void {
    do {
      this.attributes();
      while (this.accept(...PREFIXES)) {
        if (this.next?.text === 'raw' && ['const', 'mut'].includes(this.trees[this.at + 1]?.text ?? '')) this.at += 2;
        else this.accept('mut');
      }
      if (!RANGES.has(this.next?.text ?? '')) {
        this.operand(allowsStruct);
        this.postfixes();
      }
      if (this.accept(...RANGES)) return this.optionalExpression(allowsStruct);
    } while (this.acceptIf(INFIXES.has(this.next?.text ?? '')));
  }

  token(): void {
    this.at += tokenLength(this.trees, this.at);
  }

  literal(): void {
    this.accept('-');
    this.expect(this.acceptIf(isLiteralToken(this.next) || isCapturedLiteral(this.next)));
  }

  meta(): void {
    if (this.acceptIf(isCaptured(this.next, 'meta'))) return;
    this.path(false);
    if (this.accept('=')) this.expression();
    else this.accept('(', '[', '{');
  }

  visibility(): void {
    if (this.acceptIf(isCaptured(this.next, 'vis')) || !this.accept('pub') || !isGroup(this.next, '(')) return;
    const [first, second] = this.next.trees;
    this.acceptIf(first?.text === 'in' || (!second && ['crate', 'self', 'super'].includes(first?.text ?? '')));
  }

  item(): void {
    this.attributes();
    if (this.acceptIf(isCaptured(this.next, 'item'))) return;
    this.visibility();
    const isFunction = ['fn', 'unsafe', 'async', 'extern'].includes(this.trees[this.at + 1]?.text ?? '');
    const needsSemicolon = !isFunction && this.accept('const', 'static', 'type', 'use');
    while (
      !this.accept(';') &&
      (needsSemicolon || !(this.accept('{') || this.acceptIf(isCaptured(this.next, 'block'))))
    ) {
      if (!needsSemicolon && this.atAngle) this.angles();
      else this.expect(this.at++ < this.trees.length);
    }
  }

  statement(): void {
    this.attributes();
    const { next } = this;
    const [text = '', second] = [next?.text, this.trees[this.at + 1]];
    if (this.acceptIf(isCaptured(next, 'stmt', 'item'))) return;
    if (
      ITEM_STARTS.has(text) ||
      (['const', 'unsafe', 'async'].includes(text) && second?.kind === 'word' && second.text !== 'move')
    )
      return this.item();
    if (this.accept('let')) {
      this.pattern(false);
      if (this.accept(':')) this.type();
      if (this.accept('=')) this.expression();
      if (this.accept('else')) this.block();
      return;
    }
    const { at } = this;
    if (text === '{' || BLOCK_LIKE.has(text) || next?.kind === 'lifetime') {
      this.operand(true);
      if (this.next?.text !== '.' && this.next?.text !== '?') return;
    }
    this.at = at;
    this.expression();
  }
}

interface Specifier {
  /** Whether rustc commits to the fragment at this token. */
  readonly begins: (tree: Tree) => boolean;
  readonly skip: (skipper: Skipper) => unknown;
  /** What another macro sees it as. Absent where it stays plain tokens. */
  readonly capturedAs?: string;
}

const oneTree = (skipper: Skipper): unknown => skipper.at++;
const beginsMeta = (tree: Tree): boolean =>
  tree.kind === 'word' || tree.text === '::' || isCaptured(tree, 'path', 'ty', 'meta');

function expressionWithout(...keywords: string[]): Specifier {
  return {
    begins: (tree) => beginsExpression(tree) && !keywords.includes(tree.text),
    skip: (skipper) => skipper.expression(),
    capturedAs: 'expr',
  };
}

function patternWith(alternatives: boolean): Specifier {
  return {
    begins: (tree) => beginsPattern(tree) || (alternatives && tree.text === '|'),
    skip: (skipper) => skipper.pattern(alternatives),
    capturedAs: 'pat',
  };
}

const SPECIFIERS = new Map<string, Specifier>([
  ['tt', { begins: () => true, skip: (skipper) => skipper.token() }],
  ['ident', { begins: (tree) => tree.kind === 'word' && tree.text !== '_', skip: oneTree }],
  ['lifetime', { begins: (tree) => tree.kind === 'lifetime', skip: oneTree }],
  [
    'literal',
    {
      begins: (tree) => tree.text === '-' || isLiteralToken(tree) || isCapturedLiteral(tree),
      skip: (skipper) => skipper.literal(),
      capturedAs: 'literal',
    },
  ],
  ['expr', expressionWithout('let')],
  ['expr_2021', expressionWithout('let', 'const', '_')],
  ['pat', patternWith(true)],
  ['pat_param', patternWith(false)],
  ['ty', { begins: beginsType, skip: (skipper) => skipper.type(), capturedAs: 'ty' }],
  ['path', { begins: beginsMeta, skip: (skipper) => skipper.path(true), capturedAs: 'path' }],
  ['meta', { begins: beginsMeta, skip: (skipper) => skipper.meta(), capturedAs: 'meta' }],
  [
    'block',
    {
      begins: (tree) => tree.text === '{' || isCaptured(tree, 'block', 'expr', 'stmt'),
      skip: (skipper) => skipper.block(),
      capturedAs: 'block',
    },
  ],
  ['item', { begins: () => true, skip: (skipper) => skipper.item(), capturedAs: 'item' }],
  ['stmt', { begins: () => true, skip: (skipper) => skipper.statement(), capturedAs: 'stmt' }],
  [
    'vis',
    {
      begins: (tree) => tree.text === ',' || tree.kind === 'word' || tree.kind === 'fragment' || beginsType(tree),
      skip: (skipper) => skipper.visibility(),
      capturedAs: 'vis',
    },
  ],
]);

function specifierNamed(name: string, edition: Edition): Specifier | undefined {
  if (name === 'expr' && edition < 2024) return SPECIFIERS.get('expr_2021');
  return SPECIFIERS.get(name === 'pat' && edition < 2021 ? 'pat_param' : name);
}

/** Takes a fragment from a list of trees, if one begins at this index. */
export function takeFragment(
  name: string,
  trees: readonly Tree[],
  at: number,
  edition: Edition,
): { tree: Tree; end: number } | undefined {
  const specifier = specifierNamed(name, edition);
  if (!specifier) throw new Unexpandable(`\`${name}\` is not a fragment specifier`);
  const first = trees[at];
  const isNameIn2015 =
    edition === 2015 &&
    (first?.text === 'dyn' ? name !== 'ty' : first?.text === 'await' || (first?.text === 'async' && name === 'ty'));
  if (isNameIn2015 && /^(expr|ty|pat)/.test(name))
    throw new Unexpandable('a keyword of later editions is used as a name');
  if (!first || !specifier.begins(first)) return undefined;
  const skipper = new Skipper(trees, at);
  specifier.skip(skipper);
  const { capturedAs } = specifier;
  const isWhole = skipper.at === at + 1 && (!capturedAs || isCaptured(first, capturedAs));
  return {
    tree: isWhole
      ? first
      : { kind: 'fragment', text: '', specifier: capturedAs ?? name, trees: trees.slice(at, skipper.at) },
    end: skipper.at,
  };
}

/** Whether tokens could be one expression, whatever is inside their brackets. */
export function hasShapeOfExpression(trees: readonly Tree[]): boolean {
  try {
    return takeFragment('expr', trees, 0, LATEST_EDITION)?.end === trees.length;
  } catch (error) {
    if (error instanceof Unexpandable) return false;
    throw error;
  }
}
