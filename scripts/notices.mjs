// Writes the licences of the bundled packages into dist/.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, root } from './bundle.mjs';

const { metafile } = await bundle({
  entryPoints: ['src/extension.ts', 'src/worker/serve.ts'],
  outdir: 'out',
  external: ['vscode'],
  metafile: true,
  write: false,
});
const bundled = Object.keys(metafile.inputs).flatMap(
  (path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
);
const notices = [...new Set([...bundled, 'tree-sitter-rust'])].sort().map((name) => {
  const read = (file) => readFileSync(join(root, 'node_modules', name, file), 'utf8');
  const licence = readdirSync(join(root, 'node_modules', name)).find((file) => /^license/i.test(file));
  return `${name} ${JSON.parse(read('package.json')).version}\n\n${read(licence).trim()}\n`;
});
writeFileSync(
  join(root, 'dist/THIRD-PARTY-NOTICES.txt'),
  `Bitwright bundles these packages.\n\n${notices.join('\n----\n\n')}`,
);
