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

/** The selection becomes the first tab stop, unless it is inside one already. */
function isShifted(snippet: string): boolean {
  return /(?<!\d:)\$\{TM_SELECTED_TEXT/.test(snippet);
}

function numbered(text: string, shifts: boolean): string {
  if (!shifts) return text;
  const shifted = text.replace(
    /(?<!\\)\$(\{?)(\d)/g,
    (_, brace: string, digit: string) => `$${brace}${Number(digit) + 1}`,
  );
  return shifted.replace(/\$\{TM_SELECTED_TEXT:[^}]*\}/, '${1:$&}');
}

/** `changes` are written `old => new && old => new`. */
function changed(text: string, changes: string | undefined): string {
  return (changes?.split(' && ') ?? []).reduce((each, change) => {
    const [old = '', next = ''] = change.split(' => ');
    return each.split(old).join(next);
  }, text);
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
  // Tabs let VS Code indent the snippet in the user's own style.
  const prepared = (text: string): string =>
    numbered(text, isShifted(text)).replace(/^( {4})+/gm, (spaces) => '\t'.repeat(spaces.length / 4));
  const [library, ...versions] = fields.get('crate')?.split(/,? /) ?? [];
  const minorIn = (name: string): number | undefined => minorOf(fields.get(name));
  const oldest = minorIn('oldest') ?? OLDEST_MINOR;
  const otherwise = [...head.matchAll(/^otherwise: (.*)$/gm)].map(([, changes]) => changes);
  const formOf = (minor: number, ownHelper: string, ownBody: string, call = fields.get('call')): IdiomForm => {
    const use =
      kind === 'item' ? call?.replace('RECEIVER', `\${TM_SELECTED_TEXT:${required(fields, 'sample')}}`) : ownBody;
    const uses = use ? [use, ...otherwise.map((changes) => changed(use, changes))] : [];
    return { minor, helper: prepared(ownHelper), body: prepared(ownBody), uses: [...new Set(uses)].map(prepared) };
  };
  const best = { ...formOf(minorIn('rust') ?? oldest, helper, body), versions: versions[0] };
  const aged = (text: string): string => changed(text, fields.get('older'));
  const fallback = {
    ...formOf(oldest, aged(helper), sections.get('older') ?? aged(body), fields.get('olderCall')),
    versions: versions[1],
  };
  const hasTwo = best.minor > oldest || fallback.versions !== undefined;
  if (hasTwo && fallback.body === best.body && fallback.helper === best.helper)
    throw new Error(`${path} needs an older form.`);
  const noAlloc = sections.get('noAlloc');
  const forms: Idiom['forms'] = [
    best,
    ...(hasTwo ? [fallback] : []),
    ...(noAlloc ? [formOf(oldest, helper, noAlloc)] : []),
  ];
  const shift = Number(isShifted(body) || kind === 'item');
  const [, operand, pattern] = /^\$(\d) (.*)/.exec(fields.get('operand') ?? '') ?? [];
  const [, stop, from] = /^\$(\d)(?: = N( [*/])?)?/.exec(fields.get('length') ?? '') ?? [];
  const source =
    { ' /': 'bytes', ' *': 'words' }[from ?? ''] ?? (fields.get('length')?.includes('=') ? 'same' : undefined);
  const idiom = {
    id: basename(path, '.idiom'),
    group,
    title: required(fields, 'title'),
    finds: required(fields, 'finds'),
    fails: required(fields, 'fails'),
    kind,
    forms,
    receiver: fields.get('receiver'),
    length: stop ? { stop: Number(stop) + shift, from: source } : undefined,
    operand: pattern ? { stop: Number(operand) + shift, pattern } : undefined,
    field: fields.get('field'),
    library: library === undefined ? undefined : { name: library, features: fields.get('features')?.split(' ') },
  };
  return { idiom, test: numbered(required(sections, 'test'), isShifted(body)), rejects: sections.get('rejects') };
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

export const IDIOMS = readIdiomSources().map(({ idiom }) => idiom);
