import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { joinPath } from '../../src/core/project/files';
import { Needed } from '../../src/core/request';

/** `texts` is by absolute path. */
export function memoryFiles(texts) {
  const list = (folder) => {
    const inside = Object.keys(texts).filter((path) => path.startsWith(`${folder}/`));
    return inside.length > 0
      ? [...new Set(inside.map((path) => path.slice(folder.length + 1).split('/')[0]))]
      : undefined;
  };
  return { text: (path) => texts[path], list, modified: () => undefined };
}

/** A path of this machine, as the core spells it. */
export const corePath = (path) => joinPath('', path);

const reading = (read) => (path) => {
  try {
    return read(path.replace(/^\/(?=[a-zA-Z]:)/, '') || '/');
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes(error.code)) return undefined;
    throw error;
  }
};

export const diskFiles = { text: reading((path) => readFileSync(path, 'utf8')), list: reading(readdirSync) };

export function writeTree(folder, texts) {
  for (const [path, text] of Object.entries(texts)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** As the editor serves files: each path throws `Needed` until `settle` has read it and asks again. */
export function lazily(source) {
  const read = { text: new Set(), list: new Set() };
  const guarded = (kind) => (path) => {
    if (!read[kind].has(path)) throw new Needed([{ kind, path }]);
    return source[kind](path);
  };
  const settle = (question) => {
    for (;;) {
      try {
        return question();
      } catch (error) {
        if (!(error instanceof Needed)) throw error;
        for (const { kind, path } of error.reads) read[kind].add(path);
      }
    }
  };
  return { files: { text: guarded('text'), list: guarded('list') }, settle, read };
}
