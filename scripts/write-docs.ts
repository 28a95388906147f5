// Refreshes the parts of the manual that come from the code.
import { writeFileSync } from 'node:fs';
import { currentPages } from '../test/harness/doc-tables';

void currentPages().then((pages) => pages.forEach(({ path, text }) => writeFileSync(path, text)));
