// What a person does in the workbench, as Playwright steps.
import type { Frame, Locator, Page } from 'playwright-core';
import { type PageName, PAGES } from '../../extension/views/catalogue';

export const THEMES = {
  dark: 'Dark Modern',
  light: 'Light Modern',
  contrast: 'Dark High Contrast',
  lightContrast: 'Light High Contrast',
};

const THEME_CLASSES = { dark: 'vs-dark', light: 'vs', contrast: 'hc-black', lightContrast: 'hc-light' };

export class Editor {
  constructor(readonly page: Page) {}

  async open(file: string): Promise<void> {
    await this.page.getByRole('treeitem', { name: file, exact: true }).dblclick();
    // The breadcrumb gains its second part once the language server has sent an outline.
    await this.page.locator('.monaco-breadcrumbs', { hasText: `${file}…` }).waitFor({ timeout: 60_000 });
  }

  /** Opens a file of any folder, whatever the side bar shows. */
  async openByName(file: string): Promise<void> {
    await this.page.keyboard.press('Control+P');
    await this.page.locator('.quick-input-box input').fill(file);
    await this.pick(file);
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
  }

  /** Types key by key, at a person's pace. */
  async type(text: string): Promise<void> {
    for (const key of text)
      await this.page.keyboard.press({ '\n': 'Enter', '\t': 'Tab' }[key] ?? key, { delay: 80 });
  }

  /** Selects the first suggestion, which must have this text. A list that is still being renewed drops the selection. */
  async selectSuggestion(text: string): Promise<void> {
    const rows = this.page.locator('.suggest-widget .monaco-list-row');
    const selected = rows.and(this.page.locator('.focused'));
    await rows.filter({ hasText: text }).first().waitFor();
    for (let tries = 0; tries < 5; tries++) {
      await this.page.waitForTimeout(700);
      if (await selected.isVisible()) break;
      await this.page.keyboard.press('ArrowDown');
    }
    await selected.filter({ hasText: text }).waitFor();
  }

  /** Applies the first quick fix of a line, which must have this in its title. The server may still be working. */
  async quickFix(line: string, title: string, tries = 4): Promise<void> {
    await this.goTo(line);
    await this.page.keyboard.press('Control+.');
    try {
      await this.page
        .locator('.action-widget .monaco-list-row.focused', { hasText: title })
        .waitFor({ timeout: 5000 });
    } catch (error) {
      if (tries === 1) throw error;
      await this.page.keyboard.press('Escape');
      return this.quickFix(line, title, tries - 1);
    }
    await this.page.keyboard.press('Enter');
  }

  /** Whatever takes the focus closes the palette, so it gets a few tries. */
  async command(title: string, tries = 4): Promise<void> {
    await this.page.keyboard.press('F1');
    try {
      await this.page.locator('.quick-input-box input').fill(`>${title}`, { timeout: 5000 });
      await this.entry(title).click({ timeout: 10_000 });
    } catch (error) {
      if (tries === 1) throw error;
      return this.command(title, tries - 1);
    }
  }

  private entry(label: string): Locator {
    return this.page.locator('.quick-input-list .label-name').getByText(label, { exact: true }).first();
  }

  /** Chooses from the quick pick that is open. */
  async pick(label: string): Promise<void> {
    await this.entry(label).click();
  }

  /** Answers a file dialog, which in a browser is a quick pick. */
  async chooseFile(file: string): Promise<void> {
    const dialog = this.page.locator('.quick-input-widget', {
      has: this.page.locator('.quick-input-action:visible'),
    });
    await dialog.locator('.monaco-list-row').first().waitFor();
    await dialog.locator('input[type=text]').fill(file);
    await this.page.waitForTimeout(500);
    await this.page.keyboard.press('Enter');
  }

  /** Starts a configuration of launch.json. */
  async launch(name: string): Promise<void> {
    await this.command('Debug: Select and Start Debugging');
    await this.page.locator('.quick-input-box input').fill(`debug ${name}`);
    await this.pick(name);
  }

  /** Ends the debug session, if there is one. */
  async endSession(): Promise<void> {
    const stop = this.page.getByRole('button', { name: /^Stop \(/ });
    if (await stop.isVisible()) await stop.click();
    await stop.waitFor({ state: 'hidden' });
  }

  async setTheme(theme: keyof typeof THEMES): Promise<void> {
    await this.command('Preferences: Color Theme');
    await this.page.getByPlaceholder('Select Color Theme').fill(THEMES[theme]);
    await this.pick(THEMES[theme]);
    await this.page.locator(`.monaco-workbench.${THEME_CLASSES[theme]}`).waitFor();
  }

  /** Shows one of the machine's views, and gives the frame that holds it. */
  async view(name: PageName): Promise<Frame> {
    await this.command(`MODCOMP: Show ${PAGES[name].title}`);
    for (let tries = 0; tries < 300; tries++) {
      for (const frame of this.page.frames()) {
        const body = frame.locator(`body[data-page=${name}]`);
        // A page loads in a spare frame, which may go at any moment.
        if (await body.isVisible().catch(() => false)) return frame;
      }
      await this.page.waitForTimeout(200);
    }
    throw new Error(`The view ${name} did not open.`);
  }

  /** The editor draws blanks as no-break spaces, which \s matches. */
  line(text: string): Locator {
    const pattern = text.replace(/[^\w\s]/g, '\\$&').replace(/\s+/g, '\\s+');
    return this.page.locator('.editor-instance .view-line', { hasText: new RegExp(pattern) }).first();
  }

  /** Puts the cursor on a line, which may be out of sight. */
  async goTo(text: string): Promise<void> {
    await this.command('View: Focus First Editor Group');
    await this.page.keyboard.press('Control+F');
    // The same text again would start no search.
    for (const each of ['', text])
      await this.page.locator('.find-widget.visible textarea').first().fill(each);
    await this.page.locator('.currentFindMatch').first().waitFor();
    // Escape would go to a notification first.
    await this.page.locator('.find-widget.visible .codicon-widget-close').click();
    await this.page.keyboard.press('End');
  }

  async toggleBreakpoint(text: string): Promise<void> {
    await this.goTo(text);
    await this.page.keyboard.press('F9');
  }

  /** Folds or unfolds a section of the side bar. */
  async toggleSection(name: string): Promise<void> {
    await this.page.getByRole('button', { name: `${name} Section` }).click({ position: { x: 40, y: 10 } });
  }

  /** Waits until the debugger's arrow is on a line. */
  async stoppedAt(text: string): Promise<void> {
    const top = await this.line(text).evaluate((line: { style: { top: string } }) => line.style.top);
    await this.page
      .locator(`.view-overlays > div[style*="top:${top}"] .debug-top-stack-frame-line`)
      .waitFor({ state: 'attached' });
  }

  /** The editor shows a hover only after several mouse moves, and the server may still be starting. */
  async hover(line: string, word: string, expected: string): Promise<Locator> {
    const hover = this.page
      .locator('.monaco-hover:visible, .debug-hover-widget:visible', { hasText: expected })
      .first();
    for (let tries = 0; tries < 20 && !(await hover.isVisible()); tries++) {
      const box = await this.line(line).getByText(word).last().boundingBox();
      if (!box) continue;
      await this.page.mouse.move(box.x + 400, box.y + 200);
      await this.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 10 });
      await hover.waitFor({ timeout: 1500 }).catch(() => undefined);
    }
    await hover.waitFor();
    return hover;
  }

  variable(text: string | RegExp): Locator {
    return this.page.locator('.debug-variables .monaco-list-row', { hasText: text }).first();
  }

  async toggleVariable(text: string | RegExp): Promise<void> {
    await this.variable(text).locator('.monaco-tl-twistie').click();
  }

  async expandVariable(text: string | RegExp): Promise<void> {
    if ((await this.variable(text).getAttribute('aria-expanded')) === 'false')
      await this.toggleVariable(text);
  }

  /** Chooses Break on Value Change for a variable of the Variables view. */
  async breakOnChange(scope: RegExp, variable: RegExp): Promise<void> {
    await this.expandVariable(scope);
    await this.variable(variable).click({ button: 'right' });
    // A menu ignores a click that comes too soon after it opens.
    await this.page.getByRole('menuitem', { name: 'Break on Value Change' }).click({ delay: 300 });
    await this.revealDataBreakpoint();
  }

  /** The list draws only the rows in sight, and a data breakpoint comes after the filters. */
  async revealDataBreakpoint(): Promise<void> {
    const list = this.page.locator('.debug-breakpoints .monaco-list');
    const added = list.locator('.codicon-debug-breakpoint-data');
    for (let tries = 0; tries < 100 && !(await added.isVisible()); tries++)
      await list.press('End', { delay: 300 });
    await added.waitFor();
  }

  /** Needs the setting terminal.integrated.gpuAcceleration off. */
  terminal(text: string | RegExp): Locator {
    return this.page.locator('.xterm-rows', { hasText: text });
  }
}

export const DRIVEN_SETTINGS = {
  'terminal.integrated.gpuAcceleration': 'off',
  'workbench.colorTheme': 'Default Dark Modern',
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'debug.toolBarLocation': 'docked',
};
