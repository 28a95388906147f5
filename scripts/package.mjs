// Writes bitwright.vsix from what `npm run build` made, with the notices of the bundled packages.
// `--repository URL` gives the address for the README's links.
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import { cpSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './bundle.mjs';
import './notices.mjs';
import { pageText, repositoryAddress } from './readme.mjs';

const packagePath = join(root, 'bitwright.vsix');
// It is packed from a copy, which has its own README and manifest.
const [stage, repository] = [join(root, 'out/package'), repositoryAddress()];
rmSync(stage, { recursive: true, force: true });
for (const path of ['.vscodeignore', ...(await listFiles({ cwd: root, packageManager: PackageManager.None }))])
  cpSync(join(root, path), join(stage, path));
for (const name of ['README.md', 'CHANGELOG.md']) writeFileSync(join(stage, name), pageText(name, repository));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
writeFileSync(join(stage, 'package.json'), JSON.stringify({ ...manifest, repository }, undefined, 2));
await createVSIX({
  cwd: stage,
  packagePath,
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
if (statSync(packagePath).size >= 1_000_000) throw new Error('bitwright.vsix must stay under 1 MB.');
