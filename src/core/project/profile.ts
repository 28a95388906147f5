import type { Package } from './manifest';
import { at, entriesAt, stringAt, type TomlFile } from './toml';

export type ProfileName = 'dev' | 'test' | 'bench';

const PARENTS = new Map([
  ['test', 'dev'],
  ['bench', 'release'],
]);

/** One of Cargo's profiles, with all that it inherits. */
export class Profile {
  /** The one that wins comes first. */
  private readonly tables: readonly unknown[];
  private readonly isRelease: boolean;

  /** The file that wins comes first. */
  constructor(files: readonly TomlFile[], name: ProfileName) {
    const tablesOf = (each: string): unknown[] => files.flatMap(({ table }) => at(table, 'profile', each) ?? []);
    const names = new Set<string>([name]);
    for (const each of names) {
      const [written] = tablesOf(each).flatMap((table) => stringAt(table, 'inherits') ?? []);
      names.add(written ?? PARENTS.get(each) ?? each);
    }
    this.tables = [...names].flatMap(tablesOf);
    this.isRelease = names.has('release');
  }

  private value(...keys: string[]): unknown {
    return this.tables.map((table) => at(table, ...keys)).find((value) => value !== undefined);
  }

  get aborts(): boolean {
    return this.value('panic') === 'abort';
  }

  isSameAs(other: Profile): boolean {
    return this.tables.length === other.tables.length && this.tables.every((each) => other.tables.includes(each));
  }

  hasDebugAssertions({ name, version }: Package, isHost: boolean, isMember: () => boolean): boolean {
    const specs = this.tables
      .flatMap((table) => entriesAt(table, 'package').map(([spec]) => spec))
      .filter((spec) => spec === name || `${name}@${version}.`.startsWith(`${spec.replace(':', '@')}.`));
    const setting = (...keys: string[]): unknown => this.value(...keys, 'debug-assertions');
    const candidates = [
      ...specs.map((spec) => setting('package', spec)),
      setting('package', '*') === undefined || isMember() ? undefined : setting('package', '*'),
      isHost ? setting('build-override') : undefined,
      setting(),
    ];
    return candidates.find((value) => typeof value === 'boolean') ?? !this.isRelease;
  }
}
