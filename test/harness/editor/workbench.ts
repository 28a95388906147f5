import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { FrameLocator, Locator, Page } from 'playwright-core';
import { launchBrowser } from './browser';
import { stage } from './host-run';
import { installExtension, startServer } from './server';

export interface WorkbenchOptions {
  readonly files: Record<string, string>;
  readonly settings?: Record<string, unknown>;
  /** Leaves the folder untrusted, so that the editor is in Restricted Mode. */
  readonly isRestricted?: boolean;
  /** Runs the built extension in the web worker host, in place of the packaged one. */
  readonly isWeb?: boolean;
  /** The script of another extension, which starts with the first Rust file. */
  readonly neighbour?: string;
  readonly size?: { readonly width: number; readonly height: number };
}

const QUIET = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'chat.commandCenter.enabled': false,
};

const NEIGHBOUR = {
  name: 'neighbour',
  publisher: 'test',
  version: '1.0.0',
  engines: { vscode: '^1.100.0' },
  main: 'main.js',
  activationEvents: ['onLanguage:rust'],
};

/** The packaged extension in an empty profile, driven by mouse and keyboard. */
export class Workbench {
  private constructor(
    readonly page: Page,
    readonly folder: string,
    readonly close: () => Promise<void>,
  ) {}

  static async launch({
    files,
    settings,
    isRestricted = false,
    isWeb = false,
    neighbour,
    size = { width: 1280, height: 800 },
  }: WorkbenchOptions): Promise<Workbench> {
    const scratch = mkdtempSync(join(tmpdir(), 'bitwright-'));
    const [data, folder] = [join(scratch, 'data'), join(scratch, 'sample')];
    const written = {
      ...Object.fromEntries(Object.entries(files).map(([name, text]) => [join(folder, name), text])),
      ...(neighbour && {
        [join(data, 'extensions/neighbour/main.js')]: neighbour,
        [join(data, 'extensions/neighbour/package.json')]: JSON.stringify(NEIGHBOUR),
      }),
      [join(data, 'data/Machine/settings.json')]: JSON.stringify({ ...QUIET, ...settings }),
    };
    for (const [path, text] of Object.entries(written)) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
    const extensionDevelopmentPath = join(scratch, 'extension');
    if (isWeb) stage(extensionDevelopmentPath, 'web');
    else installExtension(data, resolve(process.env.BITWRIGHT_VSIX ?? 'bitwright.vsix'));
    const [server, browser] = await Promise.all([startServer(data, { asksForTrust: isRestricted }), launchBrowser()]);
    const page = await (
      await browser.newContext({ viewport: size, permissions: ['clipboard-read', 'clipboard-write'] })
    ).newPage();
    const workbench = new Workbench(page, folder, async () => {
      await Promise.all([browser.close(), server.stop()]);
      rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
    });
    await page.goto(server.urlFor(folder, isWeb ? { extensionDevelopmentPath, extensionDevelopmentKind: 'web' } : {}));
    if (isRestricted) await page.getByRole('button', { name: /don't trust/ }).click({ timeout: 60_000 });
    await page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 60_000 });
    return workbench;
  }

  get rows(): Locator {
    return this.page.locator('.quick-input-widget:visible .monaco-list-row');
  }

  get suggestion(): Locator {
    return this.page.locator('.suggest-widget .monaco-list-row.focused');
  }

  get hoverBox(): Locator {
    return this.page.locator('.monaco-editor .monaco-hover:not(.hidden):visible');
  }

  get inspector(): FrameLocator {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  private get lines(): Locator {
    return this.page.locator('.editor-group-container .monaco-editor .view-lines').first();
  }

  /** Types into the open prompt, waits for a first row that has the text, and accepts it. */
  async answer(typed: string, row: string | RegExp): Promise<void> {
    await this.page.keyboard.type(typed);
    await this.rows.first().filter({ hasText: row }).waitFor();
    await this.page.keyboard.press('Enter');
  }

  async run(command: string): Promise<void> {
    await this.page.keyboard.press('F1');
    await this.page.locator('.quick-input-widget:visible input').waitFor();
    await this.answer(command, command);
  }

  async prompt(title: string): Promise<void> {
    await this.page.locator('.quick-input-title', { hasText: title }).waitFor();
  }

  async open(name: string): Promise<void> {
    await this.run('Go to File...');
    await this.page.locator('.quick-input-widget:visible input[placeholder^="Search files"]').waitFor();
    // An absolute path tells apart files of one name.
    await this.answer(join(this.folder, name), name.split('/').at(-1) ?? name);
    await this.page.locator('.tab.active', { hasText: name.split('/').at(-1) }).waitFor();
    await this.lines.waitFor();
  }

  /** The visible text of the editor, with any inlay hints. */
  async text(): Promise<string> {
    const lines = await this.lines
      .locator('.view-line')
      .evaluateAll((nodes) =>
        nodes.map((node) => [parseInt((node as HTMLElement).style.top), node.textContent] as const),
      );
    return lines
      .sort(([a], [b]) => a - b)
      .map(([, text]) => text)
      .join('\n')
      .replaceAll('\u00a0', ' ');
  }

  /** The browser may fill its clipboard a moment after the editor has said so. */
  async hasCopied(text: string): Promise<void> {
    for (let tries = 0; ; tries++) {
      const held = await this.page.evaluate(() => navigator.clipboard.readText());
      if (held === text) return;
      if (tries === 100) throw new Error(`The clipboard holds ${held}, and not ${text}.`);
      await this.page.waitForTimeout(100);
    }
  }

  async shows(text: string): Promise<void> {
    await this.lines.locator('.view-line', { hasText: text }).first().waitFor();
  }

  /** The middle of one character of the first place where the editor shows `text`. */
  private async pointAt(text: string, index: number): Promise<[number, number]> {
    await this.shows(text);
    return this.lines
      .locator('.view-line', { hasText: text })
      .first()
      .evaluate(
        (line, [wanted, offset]) => {
          let at = line.textContent.replaceAll('\u00a0', ' ').indexOf(wanted) + offset;
          const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
          let node = walker.nextNode() as Text;
          for (; at >= node.length; node = walker.nextNode() as Text) at -= node.length;
          const range = document.createRange();
          range.setStart(node, at);
          range.setEnd(node, at + 1);
          const box = range.getBoundingClientRect();
          return [box.x + box.width / 3, box.y + box.height / 2] as [number, number];
        },
        [text, index] as const,
      );
  }

  private async dismissHover(): Promise<void> {
    await this.page.mouse.move(700, 5);
    await this.hoverBox.waitFor({ state: 'hidden' });
  }

  async click(text: string, index = 1, button: 'left' | 'right' = 'left'): Promise<void> {
    await this.dismissHover();
    await this.page.mouse.click(...(await this.pointAt(text, index)), { button });
  }

  /** Moves the mouse there, again if the extension was still starting, and returns the hover's text. */
  async hover(text: string, index = 1): Promise<string> {
    for (let attempt = 0; ; attempt++) {
      await this.dismissHover();
      await this.page.mouse.move(...(await this.pointAt(text, index)), { steps: 3 });
      try {
        await this.hoverBox.locator('.rendered-markdown').first().waitFor({ timeout: 2000 });
        await this.hoverBox.getByText('Loading').waitFor({ state: 'hidden' });
        await this.hoverBox.locator('div.code:empty').waitFor({ state: 'detached' });
        return (await this.hoverBox.innerText()).replaceAll('\u00a0', ' ');
      } catch (error) {
        if (attempt === 10) throw error;
      }
    }
  }
}
