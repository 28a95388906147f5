import { toolchainAt } from '../../src/core/eval/names/toolchain-at';
import { locate } from '../../src/core/eval/run/locate';
import { untilRead } from '../../src/core/query';
import { loadCore, loadHost } from '../harness/core';
import { manifest } from '../harness/manifests';
import { withProject } from '../harness/marked-project';
import { table } from '../harness/tables';

before(loadCore);

function allowedIn(root, files = {}) {
  return withProject(
    { 'Cargo.toml': manifest('app', '[features]\nstd = []\nalloc = []'), 'src/main.rs': root, ...files },
    async ({ marks }) => {
      const [file, start, end] = marks[0].place;
      const { workspace, path } = await loadHost().workspaceFor(file);
      const { lacksStd, hasAlloc, minor } = await untilRead(() =>
        toolchainAt(locate(workspace.open(path, { host: 'x86_64-unknown-linux-gnu' }), { start, end }).scope),
      );
      return [lacksStd ? 'core' : 'std', hasAlloc && 'alloc', minor].filter(Boolean).join(' ');
    },
  );
}

const CODE = 'fn f() { «1»; }';
const OPTIONAL = '#![cfg_attr(not(feature = "std"), no_std)]';

table('what a crate lets be written', allowedIn, [
  [CODE, 'std'],
  ['#![no_std] mod a;', 'core', { 'src/a.rs': CODE }],
  [CODE, 'std', { 'src/lib.rs': '#![no_std]' }],
  [`#![no_std] extern crate alloc; ${CODE}`, 'core alloc'],
  [`${OPTIONAL} ${CODE}`, 'core'],
  [`${OPTIONAL} #[cfg(feature = "std")] ${CODE}`, 'std'],
  [`${OPTIONAL} #[cfg(not(feature = "std"))] extern crate alloc; ${CODE}`, 'core'],
  [`#![no_std] #[cfg(feature = "alloc")] extern crate alloc; ${CODE}`, 'core'],
  [`#![no_std] #[cfg(feature = "alloc")] extern crate alloc; #[cfg(feature = "alloc")] ${CODE}`, 'core alloc'],
  [`#![clippy::msrv = "1.60"] ${CODE}`, 'std 60', { 'clippy.toml': 'msrv = "1.70"' }],
]);
