// Writes bitwright.vsix from what `npm run build` made, with the notices of the bundled packages.
import { createVSIX } from '@vscode/vsce';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, root } from './bundle.mjs';

const { metafile } = await bundle({
  entryPoints: ['src/extension.ts'],
  external: ['vscode'],
  metafile: true,
  write: false,
});
const bundled = Object.keys(metafile.inputs).flatMap(
  (path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
);
const notices = [...new Set([...bundled, 'tree-sitter-rust'])].sort().map((name) => {
  const read = (file) => readFileSync(join(root, 'node_modules', name, file), 'utf8');
  return `${name} ${JSON.parse(read('package.json')).version}\n\n${read('LICENSE').trim()}\n`;
});
writeFileSync(
  join(root, 'dist/THIRD-PARTY-NOTICES.txt'),
  `Bitwright bundles these packages.\n\n${notices.join('\n----\n\n')}`,
);

const packagePath = join(root, 'bitwright.vsix');
await createVSIX({
  cwd: root,
  packagePath,
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
if (statSync(packagePath).size >= 1_000_000) throw new Error('bitwright.vsix must stay under 1 MB.');
