// `macro_rules!` on token trees: a definition is read into rules, a call is matched against each in turn, and the first
// that matches is transcribed with its bindings.
import { type Edition, LATEST_EDITION } from './edition';
import { takeFragment, Unexpandable } from './fragments';
import { nameIn } from './lexer';
import {
  copyOf,
  type Fragment,
  Group,
  isGroup,
  type Leaf,
  type Mark,
  splitAt,
  tokenLength,
  type Tree,
} from './token-tree';

/** One part of a rule's matcher or body. */
type Piece =
  | { readonly kind: 'tree'; readonly tree: Leaf | Fragment; readonly length?: number }
  | { readonly kind: 'group'; readonly group: Group; readonly pieces: readonly Piece[] }
  /** `written` is what a body gives when its own rule has no such variable: it is defining another macro. */
  | { readonly kind: 'variable'; readonly name: string; readonly specifier: string; readonly written: readonly Leaf[] }
  /** A matcher's `$($name:tt)*` that has only a closing bracket after it. */
  | { readonly kind: 'rest'; readonly name: string; readonly operator: string }
  | Repetition;

interface Repetition {
  readonly kind: 'repetition';
  readonly pieces: readonly Piece[];
  readonly separator?: Leaf;
  readonly operator: string;
  /** The variables anywhere inside it. */
  readonly names: readonly string[];
}

export interface MacroRule {
  readonly matcher: readonly Piece[];
  readonly body: readonly Piece[];
}

const UNREADABLE = 'its definition cannot be read';

function namesIn(pieces: readonly Piece[]): string[] {
  return pieces.flatMap((piece) => {
    if (piece.kind === 'group') return namesIn(piece.pieces);
    if (piece.kind === 'repetition') return piece.names;
    return piece.kind === 'tree' ? [] : piece.name;
  });
}

function readPieces(trees: readonly Tree[], isMatcher: boolean): Piece[] {
  const pieces: Piece[] = [];
  const isOperator = (tree: Tree | undefined): boolean => ['*', '+', '?'].includes(tree?.text ?? '');
  for (let at = 0; at < trees.length; at++) {
    const tree = trees[at] as Tree;
    const next = tree.text === '$' ? trees[at + 1] : undefined;
    if (tree.kind === 'group')
      pieces.push({
        kind: 'group',
        group: tree,
        pieces: isMatcher ? readMatcher(tree) : readPieces(tree.trees, false),
      });
    else if (isMatcher && tree.kind !== 'fragment' && tree.isDoc) at += trees[at + 1]?.text === '!' ? 2 : 1;
    else if (next?.kind === 'word' && next.text === 'crate')
      pieces.push({ kind: 'tree', tree: { ...(trees[++at] as Leaf), isMacrosCrate: true } });
    else if (next?.kind === 'word') {
      const specifier = isMatcher && trees[at + 2]?.text === ':' ? (trees[at + 3]?.text ?? '') : '';
      pieces.push({ kind: 'variable', name: nameIn(next.text), specifier, written: [tree as Leaf, next] });
      at += specifier ? 3 : 1;
    } else if (isGroup(next)) {
      const separator = isOperator(trees[at + 2]) ? undefined : (trees[at + 2] as Leaf);
      at += separator ? 3 : 2;
      if (next.text !== '(' || !isOperator(trees[at])) throw new Unexpandable(UNREADABLE);
      const inner = readPieces(next.trees, isMatcher);
      pieces.push({
        kind: 'repetition',
        pieces: inner,
        separator,
        operator: trees[at]?.text ?? '',
        names: namesIn(inner),
      });
    } else pieces.push({ kind: 'tree', tree, length: tokenLength(trees, at) });
  }
  return pieces;
}

/** The variable that a repetition holds, if it holds no more than that. */
function repeated(piece: Piece | undefined): (Piece & { kind: 'variable' }) | undefined {
  const only =
    piece?.kind === 'repetition' && !piece.separator && piece.pieces.length === 1 ? piece.pieces[0] : undefined;
  return only?.kind === 'variable' ? only : undefined;
}

function readMatcher({ trees }: Group): Piece[] {
  const pieces = readPieces(trees, true);
  const last = pieces.at(-1);
  const variable = repeated(last);
  if (variable?.specifier !== 'tt' || last?.kind !== 'repetition' || last.operator === '?') return pieces;
  return pieces.with(-1, { kind: 'rest', name: variable.name, operator: last.operator });
}

/** The rules between the brackets of a `macro_rules!`. */
export function readRules(definition: Group | undefined): MacroRule[] {
  if (!definition) throw new Unexpandable(UNREADABLE);
  return splitAt(';', definition.trees).map(([pattern, arrow, body, more]) => {
    if (!isGroup(pattern) || arrow?.text !== '=>' || !isGroup(body) || more) throw new Unexpandable(UNREADABLE);
    const matcher = readMatcher(pattern);
    // Only hygiene could tell two variables of one name apart.
    if (new Set(namesIn(matcher)).size < namesIn(matcher).length) throw new Unexpandable(UNREADABLE);
    return { matcher, body: readPieces(body.trees, false) };
  });
}

/** What a variable took. Inside a repetition, that is a list with one for each round. */
type Capture = Tree | Rest | Capture[];

/** All the trees up to a closing bracket. They are split into rounds only if a body needs that. */
interface Rest {
  readonly kind: 'rest';
  readonly of: Group | { readonly trees: readonly Tree[] };
}

function roundsOf(capture: Capture | undefined): Capture[] | undefined {
  if (Array.isArray(capture)) return capture;
  if (capture?.kind !== 'rest') return undefined;
  const rounds: Tree[] = [];
  for (let taken, at = 0; (taken = takeFragment('tt', capture.of.trees, at, LATEST_EDITION)); at = taken.end)
    rounds.push(taken.tree);
  return rounds;
}

/** What was captured so far, latest first. It is shared between alternatives, so going back costs nothing. */
type Trail = { readonly earlier?: Trail } & (
  | { readonly name: string; readonly tree: Tree | Rest }
  | { readonly names: readonly string[]; readonly rounds?: Rounds }
);
interface Rounds {
  readonly trail?: Trail;
  readonly earlier?: Rounds;
}

function capturesOf(last: Trail | undefined): Map<string, Capture> {
  const captures = new Map<string, Capture>();
  for (let trail = last; trail; trail = trail.earlier) {
    if ('name' in trail) {
      captures.set(trail.name, trail.tree);
      continue;
    }
    const rounds: Map<string, Capture>[] = [];
    for (let round = trail.rounds; round; round = round.earlier) rounds.push(capturesOf(round.trail));
    rounds.reverse();
    for (const name of trail.names)
      captures.set(
        name,
        rounds.map((round) => round.get(name) as Capture),
      );
  }
  return captures;
}

interface Progress {
  readonly at: number;
  readonly trail?: Trail;
}

export interface Expanding {
  readonly edition: Edition;
  /** Told of each step of work, so that it can throw when there has been too much. */
  readonly charge: (steps: number) => void;
  /** The mark for a token of the macro's own. */
  readonly marked: (earlier: Mark | undefined) => Mark;
}

function isSameToken(a: Tree, b: Tree | undefined): boolean {
  return a.kind !== 'fragment' && a.text === b?.text && (a as Leaf).isMacrosCrate === (b as Leaf).isMacrosCrate;
}

/** Yields each way in which the pieces match. rustc rejects an ambiguous call, so any whole match is the match. */
class Matcher {
  constructor(private readonly expanding: Expanding) {}

  whole(pieces: readonly Piece[], group: Group, trail?: Trail): { trail?: Trail } | undefined {
    const [first] = pieces;
    if (first?.kind === 'rest' && first.operator === '*')
      return { trail: { name: first.name, tree: { kind: 'rest', of: group }, earlier: trail } };
    for (const progress of this.sequence(pieces, 0, group.trees, { at: 0, trail }))
      if (progress.at === group.trees.length) return progress;
    return undefined;
  }

  private single(
    piece: Exclude<Piece, Repetition>,
    trees: readonly Tree[],
    { at, trail }: Progress,
  ): Progress | undefined {
    const tree = trees[at];
    if (piece.kind === 'tree')
      return isSameToken(piece.tree, tree) && (piece.length ?? 1) === tokenLength(trees, at)
        ? { at: at + 1, trail }
        : undefined;
    if (piece.kind === 'group') {
      const inside = isGroup(tree, piece.group.text) ? this.whole(piece.pieces, tree, trail) : undefined;
      return inside && { at: at + 1, trail: inside.trail };
    }
    if (piece.kind === 'rest') {
      this.expanding.charge((trees.length - at) >> 3);
      const rest = { kind: 'rest', of: { trees: trees.slice(at) } } as const;
      return tree || piece.operator === '*'
        ? { at: trees.length, trail: { name: piece.name, tree: rest, earlier: trail } }
        : undefined;
    }
    const taken = takeFragment(piece.specifier, trees, at, this.expanding.edition);
    return taken && { at: taken.end, trail: { name: piece.name, tree: taken.tree, earlier: trail } };
  }

  private *sequence(
    pieces: readonly Piece[],
    from: number,
    trees: readonly Tree[],
    start: Progress,
  ): Generator<Progress> {
    let progress: Progress | undefined = start;
    for (let index = from; progress && index < pieces.length; index++) {
      this.expanding.charge(1);
      const piece = pieces[index] as Piece;
      if (piece.kind === 'repetition') {
        for (const after of this.repetition(piece, trees, progress))
          yield* this.sequence(pieces, index + 1, trees, after);
        return;
      }
      progress = this.single(piece, trees, progress);
    }
    if (progress) yield progress;
  }

  /** The most rounds first. It keeps a stack of its own, since a table may have thousands of them. */
  private *repetition(
    { pieces, separator, operator, names }: Repetition,
    trees: readonly Tree[],
    start: Progress,
  ): Generator<Progress> {
    const later: readonly Piece[] = separator ? [{ kind: 'tree', tree: separator }, ...pieces] : pieces;
    const stack: { at: number; rounds?: Rounds; ways?: Generator<Progress, void> }[] = [
      { at: start.at, ways: this.sequence(pieces, 0, trees, { at: start.at }) },
    ];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const way = top.ways?.next().value;
      if (!way) {
        stack.pop();
        this.expanding.charge(1);
        if (top.rounds || operator !== '+')
          yield { at: top.at, trail: { names, rounds: top.rounds, earlier: start.trail } };
      } else if (way.at > top.at) {
        const ways = operator === '?' ? undefined : this.sequence(later, 0, trees, { at: way.at });
        stack.push({ at: way.at, rounds: { trail: way.trail, earlier: top.rounds }, ways });
      }
    }
  }
}

type Captures = ReadonlyMap<string, Capture>;

/** What a piece passes on, if it is a `$($name)*` of all the trees up to a closing bracket. */
function echoed(piece: Piece | undefined, captures: Captures): Rest['of'] | undefined {
  const capture = captures.get(repeated(piece)?.name ?? '');
  return !Array.isArray(capture) && capture?.kind === 'rest' ? capture.of : undefined;
}

class Transcriber {
  constructor(private readonly expanding: Expanding) {}

  private leaf(leaf: Leaf): Leaf {
    return copyOf(leaf, this.expanding.marked(leaf.mark), true);
  }

  private own(tree: Tree): Tree {
    if (tree.kind !== 'group' && tree.kind !== 'fragment') return this.leaf(tree);
    const trees = tree.trees.map((inner) => this.own(inner));
    return tree.kind === 'group' ? new Group(this.leaf(tree.open), trees, this.leaf(tree.close)) : { ...tree, trees };
  }

  private group({ group, pieces }: Piece & { kind: 'group' }, captures: Captures): Group {
    const whole = pieces.length === 1 ? echoed(pieces[0], captures) : undefined;
    return whole instanceof Group
      ? new Group(this.leaf(group.open), () => whole.trees, this.leaf(group.close), whole.inside)
      : new Group(this.leaf(group.open), this.write(pieces, captures), this.leaf(group.close));
  }

  private variable({ name, written }: Piece & { kind: 'variable' }, captures: Captures, trees: Tree[]): void {
    const capture = captures.get(name);
    if (Array.isArray(capture) || capture?.kind === 'rest') throw new Unexpandable(`\`$${name}\` is still repeating`);
    if (!capture) trees.push(...written.map((leaf) => this.leaf(leaf)));
    else if (capture.kind === 'fragment' && capture.specifier === 'tt') trees.push(...capture.trees);
    else trees.push(capture);
  }

  private repetition(piece: Repetition, captures: Captures, trees: Tree[]): void {
    const rest = echoed(piece, captures)?.trees;
    if (rest) {
      this.expanding.charge(rest.length >> 1);
      for (const tree of rest) trees.push(tree);
      return;
    }
    const lists = piece.names.flatMap((name) => {
      const rounds = roundsOf(captures.get(name));
      return rounds ? { name, rounds } : [];
    });
    const count = lists[0]?.rounds.length;
    if (count === undefined || lists.some(({ rounds }) => rounds.length !== count))
      throw new Unexpandable('its repetitions do not line up');
    const inner = new Map(count > 0 ? captures : []);
    for (let round = 0; round < count; round++) {
      for (const { name, rounds } of lists) inner.set(name, rounds[round] as Capture);
      if (round > 0 && piece.separator) trees.push(this.leaf(piece.separator));
      this.write(piece.pieces, inner, trees);
    }
  }

  write(pieces: readonly Piece[], captures: Captures, trees: Tree[] = []): Tree[] {
    this.expanding.charge(pieces.length);
    for (const piece of pieces) {
      if (piece.kind === 'tree') trees.push(this.own(piece.tree));
      else if (piece.kind === 'group') trees.push(this.group(piece, captures));
      else if (piece.kind === 'variable') this.variable(piece, captures, trees);
      else if (piece.kind === 'repetition') this.repetition(piece, captures, trees);
    }
    return trees;
  }
}

/** The body of the first rule that matches, with the arguments put in, and which rule that is. */
export function applyRules(
  rules: readonly MacroRule[],
  args: Group,
  expanding: Expanding,
): { trees: Tree[]; rule: number } {
  for (const [rule, { matcher, body }] of rules.entries()) {
    const match = new Matcher(expanding).whole(matcher, args);
    if (match) return { trees: new Transcriber(expanding).write(body, capturesOf(match.trail)), rule };
  }
  throw new Unexpandable('none of its rules matches');
}
