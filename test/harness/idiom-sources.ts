import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Idiom, type IdiomForm, OLDEST_MINOR } from '../../src/core/features/idioms/idiom';
import { minorOf } from '../../src/core/project/toolchain';

export interface IdiomSource {
  readonly idiom: Idiom;
  /** Statements that test it. `SNIPPET` stands for an expression or statement idiom applied to `input`. */
  readonly test: string;
  /** A statement that must not compile. */
  readonly rejects?: string;
}

const FOLDER = join('snippets', 'idioms');
const KINDS = ['item', 'expression', 'statement'] as const;

/** Makes the selection the first tab stop, unless it is inside one already. */
function numbered(text: string, isShifted: boolean): string {
  if (!isShifted) return text;
  const shifted = text.replace(
    /(?<!\\)\$(\{?)(\d)/g,
    (_, brace: string, digit: string) => `$${brace}${Number(digit) + 1}`,
  );
  return shifted.replace(/\$\{TM_SELECTED_TEXT:[^}]*\}/, '${1:$&}');
}

function readSource(group: string, path: string): IdiomSource {
  const [head = '', ...parts] = readFileSync(path, 'utf8')
    .replaceAll('\r\n', '\n')
    .split(/^--- (\w+)\n/m);
  const fields = new Map([...head.matchAll(/^(\w+): (.*)$/gm)].map(([, name, value]) => [name, value]));
  const sections = new Map(
    parts.flatMap((name, index) => (index % 2 === 0 ? [[name, parts[index + 1]?.trimEnd()] as const] : [])),
  );
  const required = (from: Map<string | undefined, string | undefined>, name: string): string => {
    const value = from.get(name);
    if (!value) throw new Error(`${path} has no \`${name}\`.`);
    return value;
  };
  const kind = KINDS.find((each) => each === fields.get('kind'));
  if (!kind) throw new Error(`The \`kind\` of ${path} must be one of ${KINDS.join(', ')}.`);
  const [helper, body] = [sections.get('helper') ?? '', required(sections, 'snippet')];
  const isShifted = /(?<!\d:)\$\{TM_SELECTED_TEXT/.test(body);
  // Tabs let VS Code indent the snippet in the user's own style.
  const prepared = (text: string): string =>
    numbered(text, isShifted).replace(/^( {4})+/gm, (spaces) => '\t'.repeat(spaces.length / 4));
  const [library, ...versions] = fields.get('crate')?.split(/,? /) ?? [];
  const minorIn = (name: string): number | undefined => minorOf(fields.get(name));
  const oldest = minorIn('oldest') ?? OLDEST_MINOR;
  const best: IdiomForm = {
    minor: minorIn('rust') ?? oldest,
    versions: versions[0],
    helper: prepared(helper),
    body: prepared(body),
    call: fields.get('call'),
  };
  const [newer, older] = fields.get('older')?.split(' => ') ?? [];
  const aged = (text: string): string => (newer && older ? text.split(newer).join(older) : text);
  const fallback: IdiomForm = {
    minor: oldest,
    versions: versions[1],
    helper: prepared(aged(helper)),
    body: prepared(sections.get('older') ?? aged(body)),
    call: fields.get('olderCall') ?? best.call,
  };
  const hasTwo = best.minor > oldest || fallback.versions !== undefined;
  if (hasTwo && fallback.body === best.body && fallback.helper === best.helper)
    throw new Error(`${path} needs an older form.`);
  const forms: Idiom['forms'] = hasTwo ? [best, fallback] : [best];
  const idiom = {
    id: basename(path, '.idiom'),
    group,
    title: required(fields, 'title'),
    finds: required(fields, 'finds'),
    fails: required(fields, 'fails'),
    kind,
    forms,
    receiver: fields.get('receiver'),
    unwraps: fields.has('unwraps'),
    library: library === undefined ? undefined : { name: library, features: fields.get('features')?.split(' ') },
  };
  return { idiom, test: numbered(required(sections, 'test'), isShifted), rejects: sections.get('rejects') };
}

/** Every idiom, from `snippets/idioms/<order>-<group>/<id>.idiom`. */
export function readIdiomSources(): IdiomSource[] {
  return readdirSync(FOLDER)
    .filter((name) => /^\d+-/.test(name))
    .sort()
    .flatMap((folder) => {
      const group = folder.replace(/^\d+-(\w)/, (_, first: string) => first.toUpperCase()).replaceAll('-', ' ');
      const ids = readdirSync(join(FOLDER, folder))
        .filter((file) => file.endsWith('.idiom'))
        .map((file) => basename(file, '.idiom'))
        .sort();
      return ids.map((id) => readSource(group, join(FOLDER, folder, `${id}.idiom`)));
    });
}
