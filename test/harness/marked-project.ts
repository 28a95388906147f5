import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unmark } from './marks';
import { writeTree } from './project-files';

/** Writes files to a folder of their own, without their `«…»` marks, and gives `work` each mark's place. */
export async function withProject(files, work) {
  const folder = mkdtempSync(join(tmpdir(), 'bitwright-'));
  const marks = [];
  const write = (more) => {
    for (const [name, marked] of Object.entries(more)) {
      const isMarked = typeof marked === 'string' && marked.includes('«');
      const { text, selections } = isMarked ? unmark(marked) : { text: marked, selections: [] };
      writeTree(folder, { [name]: text });
      for (const { start, end } of selections)
        marks.push({ place: [join(folder, name), start, end], name, source: text.slice(start, end) });
    }
  };
  try {
    write(files);
    return await work({ folder, marks, write });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
