// Compiles one TypeScript tool and runs it: `node scripts/tool.mjs scripts/fuzz.ts [arguments]`.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { compile, root } from './bundle.mjs';

const [entry, ...args] = process.argv.slice(2);
await compile([entry]);
const compiled = join(root, 'out', entry.replace(/\.ts$/, '.js'));
const { status } = spawnSync(process.execPath, ['--enable-source-maps', '--expose-gc', compiled, ...args], {
  cwd: root,
  stdio: 'inherit',
});
process.exit(status ?? 1);
