import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const INSTALL = {
  rustc: 'Install Rust 1.95 or later from https://rustup.rs.',
  'clippy-driver': 'Install it with `rustup component add clippy`.',
  cargo: 'Install Rust 1.95 or later from https://rustup.rs.',
  git: 'Install it from https://git-scm.com.',
  rustfmt: 'Install it with `rustup component add rustfmt`.',
};

export function run(command, args, options = {}) {
  return new Promise((resolve, reject) => {
    execFile(command, args, { maxBuffer: 2 ** 30, timeout: 900_000, ...options }, (error, stdout, stderr) => {
      const isMissing = error?.code === 'ENOENT' || /is not installed for the toolchain/.test(stderr);
      if (isMissing) reject(new Error(`This test needs \`${command}\`. ${INSTALL[command] ?? ''}`));
      else resolve({ ok: !error, stdout, stderr });
    });
  });
}

export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'bitwright-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const EXECUTABLE = process.platform === 'win32' ? 'program.exe' : 'program';
