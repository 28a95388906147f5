/** An iterator type. `back` and `exact` list what it needs to be double-ended or of exact size. */
export interface IteratorType {
  readonly pattern: string;
  readonly item: string;
  readonly back?: readonly string[];
  readonly exact?: readonly string[];
}

type Needs = readonly string[] | undefined;

const ALWAYS: Needs = [];
const NEVER: Needs = undefined;
const BACK = ['I: DoubleEnded'];
const EXACT = ['I: ExactSize'];
const COUNTED_BACK = [...BACK, ...EXACT];

type Row = readonly [pattern: string, item: string, back: Needs, exact: Needs];

function overSlices(name: string, parameters: string, back: Needs, exact: Needs): Row[] {
  return [
    [name + parameters, '&[T]', back, exact],
    [`${name}Mut${parameters}`, '&mut [T]', back, exact],
  ];
}

/** A prefix such as `slice:` keeps apart the types that std gives one name. */
const ROWS: readonly Row[] = [
  ['Range<T>', 'T', ALWAYS, ALWAYS],
  ['RangeInclusive<T>', 'T', ALWAYS, ALWAYS],
  ['RangeFrom<T>', 'T', NEVER, NEVER],
  ['slice:Iter<T>', '&T', ALWAYS, ALWAYS],
  ['slice:IterMut<T>', '&mut T', ALWAYS, ALWAYS],
  ['option:Iter<T>', '&T', ALWAYS, ALWAYS],
  ['option:IterMut<T>', '&mut T', ALWAYS, ALWAYS],
  ['option:IntoIter<T>', 'T', ALWAYS, ALWAYS],
  ['array:IntoIter<T, N>', 'T', ALWAYS, ALWAYS],
  ['vec:IntoIter<T>', 'T', ALWAYS, ALWAYS],
  ['Drain<T>', 'T', ALWAYS, ALWAYS],
  ...['Chunks', 'ChunksExact', 'RChunks', 'RChunksExact'].flatMap((name) => overSlices(name, '<T>', ALWAYS, ALWAYS)),
  ...['ChunkBy', 'Split', 'SplitInclusive', 'RSplit'].flatMap((name) => overSlices(name, '<T, F>', ALWAYS, NEVER)),
  ...['SplitN', 'RSplitN'].flatMap((name) => overSlices(name, '<T, F>', NEVER, NEVER)),
  ['Windows<T>', '&[T]', ALWAYS, ALWAYS],
  ['ArrayWindows<T, N>', '&[T; N]', ALWAYS, ALWAYS],
  ['Chars', 'char', ALWAYS, NEVER],
  ['CharIndices', '(usize, char)', ALWAYS, NEVER],
  ['str:Bytes', 'u8', ALWAYS, ALWAYS],
  ['EscapeDefault', 'u8', ALWAYS, ALWAYS],
  ['str:Split<P>', '&str', ['P: Char'], NEVER],
  ['SplitWhitespace', '&str', ALWAYS, NEVER],
  ['Lines', '&str', ALWAYS, NEVER],
  ['impl:Iterator<T>', 'T', NEVER, NEVER],
  ['Empty<T>', 'T', ALWAYS, ALWAYS],
  ['Once<T>', 'T', ALWAYS, ALWAYS],
  ['OnceWith<fn() -> T>', 'T', ALWAYS, ALWAYS],
  ['Repeat<T>', 'T', ALWAYS, NEVER],
  ['RepeatN<T>', 'T', ALWAYS, ALWAYS],
  ['RepeatWith<fn() -> T>', 'T', NEVER, NEVER],
  ['FromFn<fn() -> Option<T>>', 'T', NEVER, NEVER],
  ['Successors<T, F>', 'T', NEVER, NEVER],
  ['Map<I, fn(A) -> B>', 'B', BACK, EXACT],
  ['Inspect<I, F>', 'Item<I>', BACK, EXACT],
  ['Filter<I, F>', 'Item<I>', BACK, NEVER],
  ['FilterMap<I, fn(A) -> Option<B>>', 'B', BACK, NEVER],
  ['MapWhile<I, fn(A) -> Option<B>>', 'B', NEVER, NEVER],
  ['Scan<I, S, fn(R, A) -> Option<B>>', 'B', NEVER, NEVER],
  ['TakeWhile<I, F>', 'Item<I>', NEVER, NEVER],
  ['SkipWhile<I, F>', 'Item<I>', NEVER, NEVER],
  ['Take<I>', 'Item<I>', COUNTED_BACK, EXACT],
  ['Skip<I>', 'Item<I>', COUNTED_BACK, EXACT],
  ['StepBy<I>', 'Item<I>', COUNTED_BACK, EXACT],
  ['Enumerate<I>', '(usize, Item<I>)', COUNTED_BACK, EXACT],
  ['Zip<I, J>', '(Item<I>, Item<J>)', [...COUNTED_BACK, 'J: DoubleEnded', 'J: ExactSize'], [...EXACT, 'J: ExactSize']],
  ['Chain<I, J>', 'Item<I>', [...BACK, 'J: DoubleEnded'], NEVER],
  ['Flatten<I>', 'Item<Into<Item<I>>>', [...BACK, 'Into<Item<I>>: DoubleEnded'], NEVER],
  ['FlatMap<I, U, F>', 'Item<Into<U>>', [...BACK, 'Into<U>: DoubleEnded'], NEVER],
  ['Rev<I>', 'Item<I>', ALWAYS, EXACT],
  ['Peekable<I>', 'Item<I>', BACK, EXACT],
  ['Fuse<I>', 'Item<I>', BACK, EXACT],
  ['Cycle<I>', 'Item<I>', NEVER, NEVER],
  ['Copied<I>', 'Target<Item<I>>', BACK, EXACT],
  ['Cloned<I>', 'Target<Item<I>>', BACK, EXACT],
];

export const ITERATOR_TYPES: ReadonlyMap<string, IteratorType> = new Map(
  ROWS.map(([pattern, item, back, exact]) => [pattern.replace(/<.*/, ''), { pattern, item, back, exact }]),
);
