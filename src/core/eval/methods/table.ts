import { append } from '../../collections';
import { query } from '../../query';
import type { Row } from '../machine/row';
import type { Type } from '../types/type';
import { characterRows } from './character';
import { chunkRows } from './chunks';
import { floatRows } from './float';
import { floatConstantRows } from './float-constants';
import { integerRows } from './integer';
import { overflowRows } from './integer-overflow';
import { adapterRows } from './iterator-adapters';
import { consumerRows } from './iterator-consumers';
import { sourceRows } from './iterator-sources';
import { memoryRows } from './memory';
import { optionRows } from './option';
import { sliceRows } from './slice';
import { sortingRows } from './sorting';
import { splitRows } from './splits';
import { traitRows } from './std-traits';
import { stringRows } from './string';
import { vecRows } from './vec';

const GROUPS = (): (() => Row[])[] => [
  integerRows,
  overflowRows,
  floatRows,
  floatConstantRows,
  characterRows,
  optionRows,
  sliceRows,
  chunkRows,
  splitRows,
  sortingRows,
  vecRows,
  stringRows,
  adapterRows,
  consumerRows,
  sourceRows,
  traitRows,
  memoryRows,
];

export function allRows(): Row[] {
  return GROUPS().flatMap((group) => group());
}

/** A group is built when a lookup first reaches it, so `u32::MAX` does not pay for the iterators. */
const indexOf = query((group: () => Row[]) => {
  const byName = new Map<string, Row[]>();
  for (const row of group()) append(byName, row.name, row);
  return byName;
});

/** The rows of one name, inherent ones first. */
export function methodRows(name: string): readonly Row[] {
  const found = GROUPS().flatMap((group) => indexOf(group).get(name) ?? []);
  return found.sort((a, b) => Number(a.owner.trait !== undefined) - Number(b.owner.trait !== undefined));
}

function firstRow(name: string, test: (row: Row) => boolean): Row | undefined {
  for (const group of GROUPS()) {
    const row = indexOf(group).get(name)?.find(test);
    if (row) return row;
  }
  return undefined;
}

export function associatedRow(owner: Type, name: string): Row | undefined {
  return firstRow(name, (row) => !row.owner.trait && row.owner.accepts(owner));
}

export function rowAtPath(path: string): Row | undefined {
  const cut = path.lastIndexOf('::');
  return firstRow(path.slice(cut + 2), (row) => row.owner.path === path.slice(0, cut));
}
