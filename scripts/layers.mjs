import { existsSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** From the top down. A file may import only from its own layer and those below, so no circle crosses a folder. */
const LAYERS = [
  'scripts',
  'test',
  'src/node-entry',
  'src/web-entry',
  'src/extension',
  'src/library',
  'src/node-host',
  'src/editor',
  'src/inspector',
  'src/worker',
  'src/core/index',
  'src/core/service',
  'src/core/assets',
  'src/core/features/all-chunks',
  'src/core/features/code-actions',
  'src/core/features/inlay-hints',
  'src/core/features/result-forms',
  'src/core/features/calculator',
  'src/core/features/idioms',
  'src/core/features/inspector',
  'src/core/features/hover',
  'src/core/features/trace',
  'src/core/features/table',
  'src/core/features/flag-names',
  'src/core/features/rewrites',
  'src/core/features/edits',
  'src/core/features/untyped',
  'src/core/features/messages',
  'src/core/features/known-panics',
  'src/core/features/selection',
  'src/core/outcome',
  'src/core/eval/index',
  'src/core/eval/workspace',
  'src/core/eval/trace',
  'src/core/eval/run',
  'src/core/eval/infer',
  'src/core/eval/methods',
  'src/core/eval/machine',
  'src/core/eval/items',
  'src/core/eval/names',
  'src/core/eval/types',
  'src/core/project',
  'src/core/syntax',
  'src/core/query',
  'src/core/request',
  'src/core/numbers',
  'src/core/collections',
];

const EVAL = 'src/core/eval/';

function moduleAt(path) {
  const name = relative(root, path)
    .replaceAll(sep, '/')
    .replace(/\.(ts|mjs)$/, '');
  return existsSync(resolve(path, 'index.ts')) ? `${name}/index` : name;
}

function layerOf(module) {
  return LAYERS.findIndex((layer) => module === layer || module.startsWith(`${layer}/`));
}

/** All that runs on the extension host's own thread. */
const HOST_SIDE = /^src\/(editor\/|extension$|(node|web)-entry$|worker\/(client|messages)$)/;

function objection(from, to, isTypeOnly) {
  if (to.endsWith('.json')) return undefined;
  const unplaced = [from, to].find((module) => layerOf(module) < 0);
  if (unplaced) return `${unplaced} has no layer; give it one in scripts/layers.mjs.`;
  if (layerOf(to) < layerOf(from))
    return `${LAYERS[layerOf(from)]} may not import ${LAYERS[layerOf(to)]}, which is above it.`;
  const isCore = to.startsWith('src/core/') && !(to === 'src/core/service/index' && isTypeOnly);
  if (HOST_SIDE.test(from) && (isCore || to === 'src/worker/serve'))
    return "The editor may import the service's types, and nothing else of the core.";
  const entersEval = from.startsWith('src/') && !from.startsWith(EVAL) && to.startsWith(EVAL);
  return entersEval && to !== `${EVAL}index` ? 'Import the evaluator through its index.' : undefined;
}

/** An ESLint rule. It goes by where an import leads, so types, re-exports and `import()` all count. */
export const layers = {
  create(context) {
    const check = ({ source, importKind }) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const message = objection(
        moduleAt(context.filename),
        moduleAt(resolve(dirname(context.filename), source.value)),
        importKind === 'type',
      );
      if (message) context.report({ node: source, message });
    };
    const kinds = [
      'ImportDeclaration',
      'ImportExpression',
      'ExportNamedDeclaration',
      'ExportAllDeclaration',
      'TSImportType',
    ];
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  },
};
