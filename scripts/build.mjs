// Builds everything that ships into dist/, and the snippets into snippets/rust.json.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { bundle, copyBinaries, root } from './bundle.mjs';

const isDebug = process.argv.includes('--debug');
const common = { minify: !isDebug, sourcemap: isDebug };

function declarationsOf(path) {
  return ts.transpileDeclaration(readFileSync(join(root, path), 'utf8'), {}).outputText;
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
copyBinaries('dist');
await Promise.all([
  // It needs nothing of Node's, so the desktop and the web host share it.
  bundle({
    ...common,
    entryPoints: ['src/extension.ts'],
    outfile: 'dist/extension.js',
    platform: 'browser',
    external: ['vscode'],
  }),
  bundle({ entryPoints: ['src/library.ts'], outfile: 'dist/core.js' }),
  bundle({
    ...common,
    entryPoints: { inspector: 'src/inspector/main.ts' },
    outdir: 'dist',
    platform: 'browser',
    format: 'iife',
  }),
]);
const entry = declarationsOf('src/library.ts').replace(/^(import|export) type .*\n/gm, '');
writeFileSync(join(root, 'dist/core.d.ts'), declarationsOf('src/core/outcome.ts') + entry);
execFileSync(process.execPath, ['scripts/tool.mjs', 'scripts/write-snippets.ts'], { cwd: root, stdio: 'inherit' });
