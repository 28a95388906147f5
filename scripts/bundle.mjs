import { build } from 'esbuild';
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
const require = createRequire(import.meta.url);

/**
 * web-tree-sitter can load its own files under Node. It is always handed its bytes here, so that
 * path is cut out: one bundle then runs in Node and in a web worker, and requires only `vscode`.
 */
export const treeSitterWithoutNode = {
  name: 'tree-sitter-without-node',
  setup(bundler) {
    bundler.onLoad({ filter: /web-tree-sitter\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const contents = source
        .replace(/var ENVIRONMENT_IS_NODE = .*/, 'const ENVIRONMENT_IS_NODE = false;')
        .replace(/await import\("[\w/]+"\)|\brequire\("\w+"\)/g, 'undefined')
        .replaceAll('import.meta.url', '"file:///"')
        .replaceAll('eval(func)', 'undefined');
      if (!contents.includes('const ENVIRONMENT_IS_NODE'))
        throw new Error('web-tree-sitter has changed; update scripts/bundle.mjs.');
      return { contents };
    });
  },
};

export function bundle(options) {
  return build({
    absWorkingDir: root,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'es2022',
    logLevel: 'warning',
    plugins: [treeSitterWithoutNode],
    ...options,
  });
}

export function copyAssets(folder) {
  mkdirSync(join(root, folder), { recursive: true });
  for (const file of [
    'web-tree-sitter/web-tree-sitter.wasm',
    'tree-sitter-rust/tree-sitter-rust.wasm',
    '../src/core/eval/names/std-signatures.json',
  ]) {
    copyFileSync(require.resolve(file), join(root, folder, basename(file)));
  }
}

/** Compiles TypeScript tests and tools into `out/`. Their own dependencies stay in `node_modules`. */
export async function compile(entryPoints, options = {}) {
  const external = [
    'vscode',
    'mocha',
    'fast-check',
    'playwright-core',
    '@sparticuz/chromium',
    '@vscode/test-electron',
    'esbuild',
    'prettier',
    'sharp',
    'eslint',
    'typescript-eslint',
    'typescript',
  ];
  await bundle({ entryPoints, outdir: 'out', outbase: '.', sourcemap: 'inline', external, ...options });
}
