// The variables that Cargo gives rustc, which are those that `env!` can be sure of.
import parse from 'semver/functions/parse';
import type { Config } from './config';
import type { CrateTarget } from './crates';
import { isUnavailable, type Unavailable } from './files';
import type { Setting } from './graph';
import type { LastBuild } from './last-build';
import type { Manifest } from './manifest';
import { stringAt, stringsAt } from './toml';

/** Of the process that this runs in. A build may have another. */
export type Environment = Readonly<Record<string, string | undefined>>;

const FIELDS = /^CARGO_PKG_(AUTHORS|DESCRIPTION|HOMEPAGE|REPOSITORY|LICENSE|RUST_VERSION)$/;

function cargoVariable(
  { manifests }: Setting,
  manifest: Manifest,
  crate: CrateTarget,
  name: string,
): string | Unavailable | undefined {
  const [, field] = FIELDS.exec(name) ?? [];
  if (field) {
    const value = manifests.field(manifest, field.toLowerCase().replace('_', '-'));
    return isUnavailable(value) ? value : (stringAt(value) ?? stringsAt(value).join(':'));
  }
  const version = parse(manifest.version);
  return stringAt(
    {
      CARGO_PKG_NAME: manifest.name,
      CARGO_PKG_VERSION: manifest.version,
      CARGO_PKG_VERSION_MAJOR: String(version?.major),
      CARGO_PKG_VERSION_MINOR: String(version?.minor),
      CARGO_PKG_VERSION_PATCH: String(version?.patch),
      CARGO_PKG_VERSION_PRE: version?.prerelease.join('.'),
      CARGO_MANIFEST_DIR: manifest.folder,
      CARGO_MANIFEST_PATH: `${manifest.folder}/Cargo.toml`,
      CARGO_CRATE_NAME: crate.name,
      CARGO_BIN_NAME: crate.programName,
    },
    name,
  );
}

/** What a variable of `[env]` comes to. Unless it is forced, one that is already set wins. */
export function configuredVariable(config: Config, environment: Environment, name: string): string | undefined {
  const isSet = (key: string): boolean => config.value('env', name, key) === true;
  const written = isSet('relative')
    ? config.path(['env', name, 'value'])
    : (stringAt(config.value('env', name)) ?? stringAt(config.value('env', name, 'value')));
  return written === undefined || isSet('force') ? written : (stringAt(environment, name) ?? written);
}

/** The value of a variable while a crate is compiled. `isPath` if it is only to lead to a file. */
export function variableOf(
  setting: Setting,
  manifest: Manifest,
  crate: CrateTarget,
  last: LastBuild | undefined,
  name: string,
  isPath: boolean,
): string | Unavailable {
  const { config, environment } = setting;
  const configured = configuredVariable(config, {}, name);
  // Cargo's other variables win over `[env]` too.
  const isCertain =
    !/^(CARGO(_|$)|OUT_DIR$)/.test(name) && configured === configuredVariable(config, environment, name);
  const usual = cargoVariable(setting, manifest, crate, name) ?? (isCertain ? configured : undefined);
  const mayBeScripted =
    usual === undefined || last?.script.namesVariable(name) || last?.hasPrinted(({ variables }) => variables.has(name));
  const value = (mayBeScripted ? last?.variable(name, isPath) : undefined) ?? usual;
  if (value === undefined) return { reason: `the environment of the build decides \`${name}\`` };
  // The core has its own way to write a path of Windows.
  const isRespelled = !isPath && typeof value === 'string' && /^\/[a-z]:/.test(value);
  return isRespelled ? { reason: `how Cargo spells the path in \`${name}\` is not known` } : value;
}
