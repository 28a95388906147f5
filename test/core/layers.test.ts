import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { table } from '../harness/tables';

async function objection(code, filePath) {
  const linter = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });
  const [{ messages }] = await linter.lintText(code, { filePath });
  return messages.find(({ ruleId }) => ruleId === 'local/layers')?.message ?? 'none';
}

table('the linter holds the layers', objection, [
  ["import '../names/scope';", 'none', 'src/core/eval/infer/path.ts'],
  [
    "import type { Body } from '../infer/body';",
    /names may not import src\/core\/eval\/infer/,
    'src/core/eval/names/scope.ts',
  ],
  ["import '../../eval';", 'none', 'src/core/features/hover/hover.ts'],
  ["import '../../eval/run/evaluate';", /through its index/, 'src/core/features/hover/hover.ts'],
  ["export * from '../../scripts/fuzz';", /test may not import scripts/, 'test/core/hover.test.ts'],
  ["import type { Row } from '../core/service';", 'none', 'src/editor/apply.ts'],
  ["import { Service } from '../core/service';", /service's types, and nothing else/, 'src/editor/apply.ts'],
  ["import type { Edit } from '../core/syntax/edit';", /service's types, and nothing else/, 'src/editor/apply.ts'],
  ["import './serve';", /service's types, and nothing else/, 'src/worker/client.ts'],
  ["import './elsewhere';", /has no layer/, 'src/core/index.ts'],
]);
