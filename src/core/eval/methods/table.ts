import { append, memoized } from '../names/scope';
import { parseSignature } from '../signature';
import type { Type } from '../types';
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
import type { Row } from './row';
import { sliceRows } from './slice';
import { sortingRows } from './sorting';
import { splitRows } from './splits';
import { stringRows } from './string';
import { traitRows } from './std-traits';
import { vecRows } from './vec';

export type { Row } from './row';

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

/** Built at the first lookup, so that hovering a plain literal never pays for it. */
let byName: Map<string, Row[]> | undefined;

/** The rows of one name, inherent ones first. */
export function methodRows(name: string): readonly Row[] {
  if (!byName) {
    byName = new Map();
    const all = allRows();
    for (const isTrait of [false, true])
      for (const row of all) if (Boolean(row.owner.isTrait) === isTrait) append(byName, row.name, row);
  }
  return byName.get(name) ?? [];
}

export const signatureOf = memoized((row: Row) => parseSignature(row.signature));

export function associatedRow(owner: Type, name: string): Row | undefined {
  return methodRows(name).find((row) => row.owner.accepts(owner));
}

export function rowAtPath(path: string): Row | undefined {
  const cut = path.lastIndexOf('::');
  return methodRows(path.slice(cut + 2)).find((row) => row.owner.path === path.slice(0, cut));
}

export function hasRow(module: string, name: string): boolean {
  return rowAtPath(`${module}::${name}`) !== undefined;
}
