import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** From the top down. A layer may import only from those below it. */
const LAYERS = ['editor', 'inspector', 'core/features', 'core/eval', 'core/syntax', 'core/numbers'];

const NODE_GLOBALS = ['process', 'Buffer', 'require', '__dirname'];
const PAGE_GLOBALS = ['window', 'document', 'fetch'];

function layerRules(layer, index) {
  const above = [
    ...LAYERS.slice(0, index).map((name) => `**/${name.split('/').at(-1)}/**`),
    '**/extension',
    '**/library',
  ];
  const patterns = [
    { group: above, message: 'Imports point down the layers; see docs/architecture.md.' },
    { group: ['node:*'], message: 'The extension also runs in a web worker.' },
    ...(layer === 'editor' ? [] : [{ group: ['vscode'], message: 'Only src/editor knows VS Code.' }]),
  ];
  return {
    files: [`src/${layer}/**/*.ts`, ...(layer === 'core/features' ? ['src/core/*.ts'] : [])],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...NODE_GLOBALS, ...(layer === 'inspector' ? [] : PAGE_GLOBALS)],
    },
  };
}

export default tseslint.config(
  { ignores: ['dist', 'out', '.cache', '.vscode-test'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' } },
  { files: ['**/*.mjs'], languageOptions: { globals: { process: 'readonly', URL: 'readonly' } } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  ...LAYERS.map(layerRules),
);
