// Installs the dependencies when they are missing or older than the lock file. It imports none itself.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (path) => statSync(new URL(`../${path}`, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  // No dependency needs its install script, and our own `prepare` would come back here.
  // `npm pack --dry-run` passes its flag on, and still builds.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-dry-run', {
    cwd: new URL('..', import.meta.url),
    stdio: 'inherit',
    shell: true,
  });
  if (status !== 0) process.exit(status ?? 1);
}
