import valid from 'semver/functions/valid';
import { isEdition } from '../syntax/edition';
import { type CrateTarget, libraryOf, type Owner } from './crates';
import { type Declaration, declarationsIn, featuresIn } from './declarations';
import { isUnavailable, type Unavailable } from './files';
import { stringAt } from './toml';
import type { ManifestFiles } from './workspace';

export interface Package {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
  readonly library?: CrateTarget;
}

/** A package, with all that its manifest says and inherits. */
export interface Manifest extends Package, Owner {
  /** The registry or repository that it is from. Absent for a package that is known by its path. */
  readonly source?: string;
  readonly declarations: readonly Declaration[];
  readonly features: ReadonlyMap<string, readonly string[]>;
}

export function readManifest(manifests: ManifestFiles, folder: string, source?: string): Manifest | Unavailable {
  const path = `${folder}/Cargo.toml`;
  const file = manifests.in(folder) ?? { reason: `${path} is not on disk` };
  if (isUnavailable(file)) return file;
  const fields = Object.entries({ name: '', version: '0.0.0', edition: '2015' }).map(([key, absent]) => {
    const value = manifests.field(file, key);
    return value === undefined ? absent : value;
  });
  const fault = fields.find(isUnavailable);
  if (fault) return fault;
  const [name, version, year] = fields.map((field) => stringAt(field));
  const edition = Number(year);
  if (!name) return { reason: `${path} names no package` };
  if (!version || !valid(version)) return { reason: `${path} has a version that is not valid` };
  if (!isEdition(edition)) return { reason: `${path} has an edition that is not known` };
  const owner = { ...file, name, version, edition, source };
  const declarations = declarationsIn(file, () => manifests.workspaceOf(file));
  const library = libraryOf(manifests.files, owner);
  return { ...owner, library, declarations, features: featuresIn(file, declarations) };
}
