import { parse, TomlError } from 'smol-toml';
import { type Files, folderOf, type Unavailable } from './files';

export interface TomlFile {
  /** What the paths in it are relative to. */
  readonly folder: string;
  readonly table: unknown;
}

export function parseToml(text: string, path = ''): TomlFile | Unavailable {
  try {
    return { folder: folderOf(path), table: parse(text.replace(/^\ufeff/, ''), { integersAsBigInt: true }) };
  } catch (error) {
    return { reason: `${path} is not valid TOML${error instanceof TomlError ? ` (line ${error.line})` : ''}` };
  }
}

export function readToml(files: Files, path: string): TomlFile | Unavailable | undefined {
  const text = files.text(path);
  return typeof text === 'string' ? parseToml(text, path) : text;
}

/** Nothing if it is not valid. What it gives is read like a TOML table. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function isTable(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function at(value: unknown, ...keys: string[]): unknown {
  return keys.reduce((table, key) => (isTable(table) && Object.hasOwn(table, key) ? table[key] : undefined), value);
}

/** Cargo still takes `default_features` for `default-features`, and a few more like it. */
export function eitherSpelling(table: unknown, key: string): unknown {
  return at(table, key) ?? at(table, key.replace('-', '_'));
}

// Each of these takes a value of another type for one that is absent.

export function stringAt(value: unknown, ...keys: string[]): string | undefined {
  const found = at(value, ...keys);
  return typeof found === 'string' ? found : undefined;
}

export function listAt(value: unknown, ...keys: string[]): readonly unknown[] {
  const found = at(value, ...keys);
  return Array.isArray(found) ? found : [];
}

export function stringsAt(value: unknown, ...keys: string[]): string[] {
  return listAt(value, ...keys).filter((item) => typeof item === 'string');
}

export function entriesAt(value: unknown, ...keys: string[]): [string, unknown][] {
  const found = at(value, ...keys);
  return isTable(found) ? Object.entries(found) : [];
}
