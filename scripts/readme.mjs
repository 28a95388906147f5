// The README for the extension's page, where a relative link is dead. `node scripts/readme.mjs [--repository URL]` prints it.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Without the credentials that a remote may hold. */
function webAddress(text) {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return /^https?:$/.test(url?.protocol) ? url.origin + url.pathname.replace(/(\.git)?\/*$/, '') : undefined;
}

/** That of the flag, or else of the git remote if that is a web address. */
export function repositoryAddress() {
  const { repository } = parseArgs({ options: { repository: { type: 'string' } } }).values;
  if (repository !== undefined && !webAddress(repository))
    throw new Error(`--repository must be a web address, not ${JSON.stringify(repository)}.`);
  const remote = spawnSync('git', ['remote', 'get-url', 'origin'], { cwd: root, encoding: 'utf8' }).stdout ?? '';
  return webAddress(repository ?? remote.trim());
}

/** Only GitHub and GitLab are known to serve a file at a certain address. Elsewhere a link becomes its text, and a picture goes. */
export function pageText(name, repository) {
  const host = repository && new URL(repository).hostname;
  const base = host === 'github.com' ? repository : host?.split('.').includes('gitlab') && `${repository}/-`;
  const text = readFileSync(new URL(`../${name}`, import.meta.url), 'utf8').replaceAll('\r\n', '\n');
  return text.replace(/(!?)\[([^\]]*)\]\((?!https?:|#)([^)]*)\)(\n\n)?/g, (_, image, label, path, gap = '') => {
    if (base) return `${image}[${label}](${base}/${image ? 'raw' : 'blob'}/HEAD/${path})${gap}`;
    return image ? '' : `${label} (\`${path.replace(/#.*/, '')}\`)${gap}`;
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  process.stdout.write(pageText('README.md', repositoryAddress()));
