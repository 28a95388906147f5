import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The sample project's files, by their paths within it. */
export function sampleFiles() {
  const names = readdirSync('sample', { recursive: true }).filter((name) => /^(?!target).*\.(rs|toml)$/.test(name));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join('sample', name), 'utf8')]));
}
