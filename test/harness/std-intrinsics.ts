// Reads the signatures of x86's intrinsics from the installed documentation.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isStable } from './std-docs';

const MODULE = 'arch::x86_64';
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&' };

function signatureIn(html: string): string | undefined {
  const [, code = '', notes = ''] =
    /<pre class="rust item-decl"><code>(.*?)<\/code><\/pre>(.{0,600})/s.exec(html) ?? [];
  const text = code
    .replace(/<[^>]*>/g, '')
    .replace(/&(\w+);/g, (entity, name: string) => ENTITIES[name] ?? entity)
    .replace(/\s+/g, ' ');
  const [, name, list = '', returns = ''] = /fn (\w+)\((.*)\)(.*)$/.exec(text) ?? [];
  const isNewer =
    !isStable(html.slice(html.indexOf('main-heading')).split('toggle top-doc')[0]) || notes.includes('avx512');
  if (!name || isNewer || /\b((?!CpuidResult)[A-Z]\w+|f16|bf16|__m\w+h)\b(?!:)/.test(list + returns)) return undefined;
  // The docs show a const parameter in the place where older code passes it.
  const params = list
    .split(',')
    .map((param) => param.trim())
    .filter(Boolean);
  const constants = params.filter((param) => param.startsWith('const '));
  const values = params.slice(0, params.length - constants.length);
  if (values.some((param) => constants.includes(param))) return undefined;
  const generics = constants.length > 0 ? `<${constants.join()}>` : '';
  const signature = `${generics}(${values.map((param) => param.replace(/\w+: /, '_:')).join()})${returns.replaceAll(' ', '')}`;
  return `pub unsafe fn ${name}${signature.replace(/__m\d|CpuidResult/g, `${MODULE}::$&`)};`;
}

function structIn(html: string): string {
  const [, code = ''] = /<pre class="rust item-decl"><code>(.*?)<\/code>/s.exec(html) ?? [];
  return code.replace(/<[^>]*>/g, '').replace(/\s+/g, ' ');
}

/** Those from before AVX-512, which alone would treble the table. */
export function readIntrinsics(docs: string): [string, string][] {
  const folder = join(docs, 'core', ...MODULE.split('::'));
  return readdirSync(folder).flatMap((file): [string, string][] => {
    if (file === 'struct.CpuidResult.html')
      return [[`${MODULE}::CpuidResult`, structIn(readFileSync(join(folder, file), 'utf8'))]];
    const [, name] = /^fn\.(?!_mm512)(\w+)\.html$/.exec(file) ?? [];
    const signature = name && signatureIn(readFileSync(join(folder, file), 'utf8'));
    return signature ? [[`${MODULE}::${name}`, signature]] : [];
  });
}
