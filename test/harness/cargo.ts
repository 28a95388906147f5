import assert from 'node:assert/strict';
import { join } from 'node:path';
import { folderOf } from '../../src/core/project/files';
import { Project } from '../../src/core/project/project';
import { targetNamed } from '../../src/core/project/targets';
import { corePath, diskFiles, lazily } from './project-files';
import { run } from './toolchain';

export async function cargo(args, cwd, home, env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(CARGO_|RUSTFLAGS)/.test(name));
  const options = { cwd, env: { ...Object.fromEntries(inherited), CARGO_HOME: home, ...env } };
  const { ok, stdout, stderr } = await run('cargo', [...args, '--offline'], options);
  assert.ok(ok, `cargo ${args.join(' ')} failed:\n${stderr}`);
  return stdout;
}

export function projectAt(folder, home) {
  const { files, settle, read } = lazily(diskFiles);
  const project = settle(() => Project.around(files, `${corePath(folder)}/Cargo.toml`, corePath(home)));
  assert.ok(project instanceof Project, project?.reason);
  return { project, settle, read };
}

const WINDOWS = 'x86_64-pc-windows-msvc';

/**
 * Every dependency and feature in Cargo's plan for a build, and the same by our account, as two lists of lines.
 * The plan needs no std for the target. `command` is `test` or `bench`, and `beforeOurs` runs between the two.
 */
export async function compareBuild(folder, home, { target = WINDOWS, features, tests, command, beforeOurs } = {}) {
  const chosen = features ? ['--no-default-features', '--features', features.join()] : [];
  const args = [
    command ?? 'build',
    '--unit-graph',
    '-Zunstable-options',
    '--target',
    target,
    ...chosen,
    ...(tests ? ['--tests'] : []),
  ];
  const { units, roots } = JSON.parse(await cargo(args, folder, home, { RUSTC_BOOTSTRAP: '1' }));
  const host = /host: (\S+)/.exec((await run('rustc', ['-vV'])).stdout)[1];
  beforeOurs?.();
  const { project, settle } = projectAt(folder, home);
  const graph = project.graph(targetNamed(target), features, [], targetNamed(host));
  const [theirs, ours, seen] = [[], [], new Set()];

  const visit = (unit, found, built) => {
    if (seen.has(unit)) return;
    seen.add(unit);
    const path = corePath(unit.target.src_path);
    const isScript = unit.target.kind[0] === 'custom-build';
    const script = { kind: 'build', root: path };
    const own = found === project.root ? settle(() => project.cratesFor(path))[0] : found.library;
    const crate = isScript ? script : own;
    const label = `${found.name} ${found.version} ${crate.kind} for ${unit.platform ?? 'the host'}`;
    const way = unit.platform || found === project.root ? built : script;
    const option = (key) => settle(() => graph.option(found, key, way));
    if (!isScript) {
      const names = [...new Set([...found.features.keys(), ...unit.features])].sort();
      theirs.push(`${label}: ${unit.features.toSorted()}`, `${label} asserts: ${unit.profile.debug_assertions}`);
      const truths = names.map((name) => [name, option(`feature=${name}`)]).filter(([, truth]) => truth);
      ours.push(`${label}: ${truths.map(([name, truth]) => (truth === true ? name : `${name}?`))}`);
      ours.push(`${label} asserts: ${option('debug_assertions')}`);
    }
    for (const { index, extern_crate_name: name } of unit.dependencies) {
      const next = units[index];
      if (next.target.kind[0] === 'bin') continue;
      if (next.mode === 'run-custom-build') {
        const compiled = next.dependencies.map((each) => units[each.index]).find((each) => each.mode === 'build');
        visit(compiled, found, built);
        continue;
      }
      const dependency = settle(() => graph.dependency(found, crate, name));
      theirs.push(`${label} uses ${name}: ${corePath(next.target.src_path)}`);
      ours.push(`${label} uses ${name}: ${dependency?.library?.root ?? dependency?.reason}`);
      if (dependency?.library) visit(next, dependency, built);
    }
  };
  const kind = tests ? 'test' : command;
  for (const unit of roots.map((index) => units[index]).filter(({ target }) => !kind || target.kind[0] === kind))
    visit(unit, project.root, settle(() => project.cratesFor(corePath(unit.target.src_path)))[0]);
  return { ours, theirs };
}

/** The crates of the package in a folder, by Cargo's account and by ours. */
export async function compareCrates(folder, home, paths) {
  const { packages } = JSON.parse(await cargo(['metadata', '--no-deps', '--format-version', '1'], folder, home));
  const { targets } = packages.find((each) => folderOf(corePath(each.manifest_path)) === corePath(folder));
  const kinds = { 'custom-build': 'build', 'proc-macro': 'lib', cdylib: 'lib', rlib: 'lib' };
  const theirs = targets.map(({ kind: [kind], name, src_path, edition }) =>
    [kinds[kind] ?? kind, name.replaceAll('-', '_'), corePath(src_path), edition, kind === 'proc-macro'].join(' '),
  );
  const { project, settle } = projectAt(folder, home);
  const crates = new Set(paths.flatMap((path) => settle(() => project.cratesFor(corePath(join(folder, path))))));
  const ours = [...crates].map(({ kind, name, root, edition, isProcMacro }) =>
    [kind, name, root, edition, isProcMacro].join(' '),
  );
  return { ours: ours.sort(), theirs: theirs.sort() };
}
