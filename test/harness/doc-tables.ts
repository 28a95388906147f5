import { readdirSync, readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import manifest from '../../package.json';
import { allRows } from '../../src/core/eval/methods/table';
import { REWRITES } from '../../src/core/features/code-actions';
import { OLDEST_MINOR, wholeSnippet } from '../../src/core/features/idioms/idiom';
import { atDefaults } from '../../src/core/features/idioms/snippet';
import { append } from '../../src/core/collections';
import { LIMITS, STEP_BUDGETS, withCommas } from '../../src/core/numbers/limits';
import { smallerBounds } from './bounds';
import { IDIOMS } from './idiom-sources';

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

function rust(code: string): string {
  return `\`\`\`rust\n${code}\n\`\`\``;
}

function methods(): string {
  const names = new Map<string, string[]>();
  for (const { owner, name } of allRows()) append(names, owner.title, `\`${name}\``);
  return [...names].map(([title, own]) => `- **${title}**: ${[...new Set(own)].sort().join(', ')}`).join('\n');
}

function idioms(): string {
  const entries = IDIOMS.map(({ id, group, title, fails, receiver, library, forms }, index) => {
    const [best] = forms;
    const needs = library ? ` Needs \`${library.name}\` ${forms.at(-1)?.versions?.slice(2) ?? ''} or later.` : '';
    const version = `${best.minor > OLDEST_MINOR ? ` Rust 1.${best.minor}, or an older form.` : needs}${receiver ? ' Also postfix.' : ''}`;
    return `${group === IDIOMS[index - 1]?.group ? '' : `## ${group}\n\n`}### \`${id}\`\n\n${title}.${version} Failure: ${fails}\n\n${rust(atDefaults(wholeSnippet(best)).replaceAll('\t', '    '))}`;
  });
  return entries.join('\n\n');
}

function changedLines({ before, after }: (typeof REWRITES)[number]['example']): string {
  return after
    .split('\n')
    .filter((line) => !before.includes(line))
    .join('\n');
}

function rewrites(): string {
  return REWRITES.map(
    ({ name, offered, example }) =>
      `### ${name}\n\n${offered}\n\n${rust(`${example.before.replace('$0', '')}\n// becomes\n${changedLines(example)}`)}`,
  ).join('\n\n');
}

function limits(): string {
  const steps = Object.entries(STEP_BUDGETS).map(([asker, count]) => [`steps, ${asker}`, `${withCommas(count)} steps`]);
  return table(
    ['Limit', 'Value'],
    [...Object.values(LIMITS).map(({ name, value, unit }) => [name, `${withCommas(value)} ${unit}`]), ...steps],
  );
}

function bounds(): string {
  return smallerBounds()
    .map(
      ({ title, rows }) =>
        `## ${title}\n\n${table(
          ['At most', 'Of'],
          rows.map(([value, meaning]) => [withCommas(value), meaning]),
        )}`,
    )
    .join('\n\n');
}

function settings(): string {
  const { properties } = manifest.contributes.configuration;
  const rows = Object.entries(properties).map(([name, setting]) => [
    `\`${name}\``,
    setting.default && typeof setting.default === 'object' ? 'all on' : `\`${String(setting.default)}\``,
    setting.markdownDescription,
  ]);
  const hoverRows = Object.entries(properties['bitwright.hover.rows'].properties).map(([name, { description }]) => [
    `\`${name}\``,
    description,
  ]);
  return `${table(['Setting', 'Default', 'Meaning'], rows)}\n\n${table(['Row', 'Shows'], hoverRows)}`;
}

const PARTS: Record<string, () => string> = { methods, idioms, rewrites, limits, bounds, settings };

/** Each page of the manual, with what stands between `<!-- from code: name -->` and `<!-- end -->` made anew. */
export async function currentPages(): Promise<{ path: string; text: string }[]> {
  const pages = readdirSync('docs').map(async (name) => {
    const path = `docs/${name}`;
    const filled = readFileSync(path, 'utf8').replace(
      /(<!-- from code: (\w+) -->)[^]*?(<!-- end -->)/g,
      (_, opening: string, part: string, closing: string) => {
        const write = PARTS[part];
        if (!write) throw new Error(`${path} asks for \`${part}\`, which is not generated.`);
        return `${opening}\n\n${write()}\n\n${closing}`;
      },
    );
    return { path, text: await format(filled, { ...(await resolveConfig(path)), filepath: path }) };
  });
  return Promise.all(pages);
}
