import js from '@eslint/js';
import tseslint from 'typescript-eslint';
import { layers } from './scripts/layers.mjs';

const NODE_GLOBALS = ['process', 'Buffer', 'require', '__dirname'];
const PAGE_GLOBALS = ['window', 'document', 'fetch'];

function hostRules(folder) {
  const patterns = [
    { group: ['node:*'], message: 'The extension also runs in a web worker.' },
    ...(folder === 'editor' ? [] : [{ group: ['vscode'], message: 'Only src/editor knows VS Code.' }]),
  ];
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...NODE_GLOBALS, ...(folder === 'inspector' ? [] : PAGE_GLOBALS)],
    },
  };
}

export default tseslint.config(
  { ignores: ['dist', 'out', '.cache', '.vscode-test'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-nested-ternary': 'error', 'no-new-func': 'error' } },
  { files: ['**/*.mjs'], languageOptions: { globals: { process: 'readonly', URL: 'readonly' } } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/only-throw-error': ['error', { allow: ['Cancelled', 'Deferred', 'Needed'] }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['{src,test,scripts}/**/*.{ts,mjs}'],
    plugins: { local: { rules: { layers } } },
    rules: { 'local/layers': 'error' },
  },
  ...['editor', 'inspector', 'core'].map(hostRules),
);
