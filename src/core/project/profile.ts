import type { Package } from './manifest';
import { at, entriesAt, type TomlFile } from './toml';

/** The `dev` profile. */
export class Profile {
  private readonly tables: readonly unknown[];

  /** The file that wins comes first. */
  constructor(files: readonly TomlFile[]) {
    this.tables = files.map(({ table }) => at(table, 'profile', 'dev'));
  }

  private value(...keys: string[]): unknown {
    return this.tables.map((table) => at(table, ...keys)).find((value) => value !== undefined);
  }

  get aborts(): boolean {
    return this.value('panic') === 'abort';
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
    return candidates.find((value) => typeof value === 'boolean') ?? true;
  }
}
