// Each view of the machine, worked by mouse and keys in the packaged extension.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import axe from 'axe-core';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';
import { modcomp } from '../support/command';
import { eventually } from '../support/eventually';
import { NESTED } from '../support/interrupt-programs';

const MARKUP = '<img src=x>&amp;';

const PROGRAMS = {
  nested: NESTED.replace('        END', 'AFTER   NOP\n        END').replace(
    '        HLT',
    'DONE    HLT\n        NOP',
  ),
  words: `
START   ABMM,15 COUNT
AGAIN   ABMM,15 COUNT
        HLT
COUNT   DFC     41
TEXT    DFC     "<b"
HALF    DFF     -0.5
        END     START`,
  report: `
START   LDI,R2  #8000
        OCA,R2,7
        LDI,R4  LINE
NEXT    LDX,R3,R4
        TRRB,R3,R3 PUT
        HLT
PUT     ISA,R2,7
        TBRB,R2,8 PUT
        ODA,R3,7
        ABR,R4,15
        BRU     NEXT
LINE    DFC     ${[...`${MARKUP}\n`].map((each) => each.charCodeAt(0))},0
        END     START`,
};

const LAUNCHES = {
  nested: { program: 'nested.mcasm' },
  words: { program: 'words.mcasm', stopOnEntry: true },
  report: { program: 'report.mcasm', machine: { devices: ['printer'] } },
  dual: { program: 'words.mcasm', second: 'nested.mcasm', machine: { model: 'III/70' }, stopOnEntry: true },
  clock: { program: 'clock.mcasm' },
  spiral: { program: 'plot.mcasm', machine: { devices: ['plotter'] } },
  control: { program: 'control.mcasm', attach: { stimulus: 'control.csv' } },
};

describe('the views of the machine', function () {
  this.timeout(600_000);
  let workbench, page, editor;
  const problems = [];
  const file = (name) => path.join(workbench.folder, name);
  const shows = (frame, selector, text) => frame.locator(selector, { hasText: text }).first().waitFor();

  /** Names, roles and contrast, as WCAG 2.1 AA has them. */
  async function audit(view, name) {
    await view.evaluate(axe.source);
    const { violations } = await view.evaluate(
      `axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'] })`,
    );
    for (const { id, nodes } of violations)
      problems.push(
        ...nodes.map(({ target, failureSummary }) => `${name}: ${id} at ${target}: ${failureSummary}`),
      );
  }

  /** Audits a page and leaves a picture, also in each theme that MODCOMP_THEMES lists. */
  async function picture(name, view?) {
    const themes = process.env.MODCOMP_THEMES?.split(',') ?? [];
    for (const theme of [undefined, ...themes]) {
      const file = theme ? `${name}-${theme}` : name;
      if (theme) await editor.setTheme(theme).then(() => page.waitForTimeout(1000));
      await page.screenshot({ path: `out/screenshots/${file}.png` });
      if (view) await audit(view, file);
    }
    if (themes.length > 0) await editor.setTheme('dark');
  }

  before(async () => {
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
    ({ page } = workbench);
    editor = new Editor(page);
    for (const [name, source] of Object.entries(PROGRAMS)) fs.writeFileSync(file(`${name}.mcasm`), source);
    const configurations = Object.entries(LAUNCHES).map(([name, rest]) => ({
      type: 'modcomp',
      request: 'launch',
      name,
      ...rest,
    }));
    fs.writeFileSync(file('.vscode/launch.json'), JSON.stringify({ version: '0.2.0', configurations }));
    const isOurs = (text) => text.includes('dist/webviews');
    page.on('pageerror', (error) => isOurs(error.stack ?? '') && problems.push(error.stack));
    page.on('console', (message) => {
      if (message.type() === 'error' && isOurs(message.location().url + message.text()))
        problems.push(message.text());
    });
    await page.goto(workbench.url.href);
    await editor.open('hello.mcasm');
  });
  afterEach(async function () {
    if (this.currentTest.state === 'failed')
      await page.screenshot({ path: `out/screenshots/failed-${this.currentTest.title}.png` });
    await page.keyboard.press('Escape');
    await editor.endSession();
    assert.deepEqual(problems.splice(0), []);
  });
  after(() => workbench.close());

  it('say what to do while there is no machine', async () => {
    const titles = {
      interrupts: 'No program has run yet',
      memory: 'No machine is running',
      plot: 'The paper is blank',
      analog: 'No analog signal yet',
      panel: 'The machine is off',
    };
    for (const [name, title] of Object.entries(titles))
      await shows(await editor.view(name), '.empty h1', title);
    await picture('empty', await editor.view('panel'));
  });

  it('run no inline script, and load no picture', async () => {
    const violations = await (
      await editor.view('panel')
    ).evaluate(`new Promise((resolve) => {
      const seen = [];
      addEventListener('securitypolicyviolation', (event) => seen.push(event.effectiveDirective) === 2 && resolve(seen));
      document.head.append(Object.assign(document.createElement('script'), { text: 'document.body.remove()' }));
      new Image().src = 'data:image/gif,';
      setTimeout(resolve, 20000, seen);
    })`);
    assert.deepEqual(violations.sort(), ['img-src', 'script-src-elem']);
  });

  describe('the control panel', () => {
    let panel;
    const press = (name) => panel.getByRole('button', { name, exact: true }).click();
    const lamps = (word) => shows(panel, 'output', word);
    const runSwitch = () => panel.getByRole('switch', { name: 'Run', exact: true });

    async function setSwitches(bank, count, value) {
      for (let bit = 0; bit < count; bit++) {
        const name = `${bank} ${bit}`;
        const checked = ((value >> (count - 1 - bit)) & 1) === 1;
        if (await panel.getByRole('switch', { name, exact: true, checked }).isVisible()) continue;
        await panel.getByRole('switch', { name, exact: true }).click();
        await panel.getByRole('switch', { name, exact: true, checked }).waitFor();
      }
    }
    const data = (value) => setSwitches('Data switch', 16, value);
    const select = (number) => setSwitches('Register select', 6, number);

    async function setPr(address) {
      await select(0x11);
      await data(address);
      await press('Enter R');
    }

    beforeEach(async () => {
      panel = await editor.view('panel');
      await press('Power On');
      await shows(panel, '.status', 'Halted');
    });

    it('toggles in a program, single-cycles it and runs it', async () => {
      await setPr(0x100);
      // LDI,2 5; ABR,2,15; HLT
      for (const word of [0xed20, 0x0005, 0x602f, 0x0000]) {
        await data(word);
        await press('Enter');
        await press('Step P');
      }
      await lamps('#0104');
      await setPr(0x100);
      await select(0x17);
      await press('Display');
      await lamps('#ED20');
      await panel.getByRole('img', { name: 'Data 0 lamp on' }).waitFor();
      await picture('panel', panel);
      await press('Single Cycle');
      await lamps('#602F');
      await select(2);
      await lamps('#0005');
      await runSwitch().click();
      await lamps('#0006');
      await panel.getByRole('img', { name: 'Run lamp off' }).waitFor();
    });

    it('boots a mounted paper tape with Fill', async () => {
      assert.equal(
        modcomp(['asm', file('hello.mcasm'), '--format', 'fill', '-o', file('hello.ptp')]).status,
        0,
      );
      await press('Mount…');
      await editor.pick('reader');
      await editor.chooseFile(file('hello.ptp'));
      for (const name of ['Variables', 'Watch', 'Call Stack', 'Breakpoints', 'MODCOMP Machine'])
        await editor.toggleSection(name);
      await page.getByRole('treeitem', { name: 'Drive reader, hello.ptp' }).waitFor();
      await panel.getByLabel('Data switches in hexadecimal').fill('A');
      await page.keyboard.press('Enter');
      await press('Master Clear');
      await press('Fill');
      await runSwitch().click();
      await editor.terminal(/HELLO/i).waitFor();
      await picture('fill');
      await editor.command('MODCOMP: Unmount Medium…');
      await editor.pick('reader');
      await page.getByRole('treeitem', { name: 'Drive reader, empty' }).waitFor();
    });

    it('halts a running program, by keyboard', async () => {
      await setPr(0x100);
      // HOP to itself
      await data(0xf700);
      await press('Enter');
      await runSwitch().press('Space');
      await shows(panel, '.status', 'Running');
      await panel.getByRole('img', { name: 'Run lamp on' }).waitFor();
      const status = await panel.locator('.status').innerText();
      await eventually(async () => assert.notEqual(await panel.locator('.status').innerText(), status));
      await runSwitch().press('Space');
      await shows(panel, '.status', 'Halted');
      await lamps('#0100');
    });
  });

  describe('the interrupt view', () => {
    it('goes to the event that is chosen, and exports the trace', async () => {
      const view = await editor.view('interrupts');
      await editor.launch('nested');
      await shows(view, '.status', 'Halted at 21.4 µs');
      await shows(view, '.statistics tr', /^9 .*9\.6 µs/);
      await picture('interrupts', view);

      // Level 7 has the first lane, and is in service at the middle of the run.
      const plot = view.locator('.u-over');
      const { width } = await plot.boundingBox();
      await plot.click({ position: { x: width / 2, y: 15 } });
      await shows(view, '.caption', 'HIGH cut in at MID+2');
      await shows(view, '.status', 'Paused at 12.0 µs');
      await editor.stoppedAt('ends HIGH');
      await view.getByRole('img', { name: /^8 .*: active set/ }).waitFor();

      // The stop gives the focus back.
      await view.locator('.chart:focus').waitFor();
      for (const key of ['ArrowDown', 'ArrowDown', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
      await editor.stoppedAt('LOW     NOP');
      await view.locator('.chart:focus').waitFor();
      await picture('interrupts-back', view);

      await view.getByRole('button', { name: 'Export for Perfetto…' }).click();
      await editor.chooseFile(file('nested.json'));
      await eventually(() => assert.match(fs.readFileSync(file('nested.json'), 'utf8'), /"name":"HIGH"/));
    });

    it('zooms, and outlives the run', async () => {
      const view = await editor.view('interrupts');
      await editor.launch('clock');
      await shows(view, '.status', 'Halted');
      await editor.endSession();
      await shows(view, '.status', 'Ended');
      await shows(view, '.statistics tr', /^6 .*clock6\d\d/);
      const chart = view.getByLabel('Timeline');
      await chart.press('Home');
      await page.waitForTimeout(500);
      await chart.press('ArrowRight');
      await shows(view, '.caption', '6 Real-time clock');
      for (let times = 0; times < 4; times++) await chart.press('+');
      await page.waitForTimeout(500);
      await chart.press('ArrowRight');
      await shows(view, '.caption', /TICK cut in|waiting/);
    });
  });

  it('shows memory with its changes, takes edits, and follows a step back', async () => {
    const view = await editor.view('memory');
    const row = (label) =>
      view.getByRole('row').filter({ has: view.locator('.label').getByText(label, { exact: true }) });
    const holds = (label, reading, text) =>
      row(label).locator(`.${reading}`).getByText(text, { exact: true }).waitFor();
    await editor.launch('words');
    await holds('COUNT', 'unsigned', '41');
    await holds('TEXT', 'text', '<b');
    await holds('HALF', 'float', '-0.5');
    await editor.command('Debug: Step Over');
    await holds('COUNT', 'hex', '#002A');
    await shows(view, '.changed', 'COUNT');
    await picture('memory', view);
    await page.getByRole('button', { name: 'Step Back' }).click();
    await holds('COUNT', 'unsigned', '41');

    await row('COUNT').locator('.signed').dblclick();
    await page.keyboard.type(MARKUP);
    await page.keyboard.press('Enter');
    await view.locator('.problem:not(:empty)').waitFor();
    assert.equal(await view.locator('img').count(), 0);
    await view.locator('.editor').fill('-2');
    await page.keyboard.press('Enter');
    await holds('COUNT', 'hex', '#FFFE');

    await view.getByLabel('Go to', { exact: true }).fill('#21+2*6');
    await page.keyboard.press('Enter');
    await shows(view, '.selected', /#002D.*clock/i);
  });

  it('shows either of two processors', async () => {
    const view = await editor.view('memory');
    await editor.launch('dual');
    // For a program that it has shown before, the view keeps its place.
    await view.getByLabel('Processor').waitFor();
    await view.getByRole('button', { name: 'Go to PR' }).click();
    await shows(view, '.label', 'COUNT');
    await view.getByLabel('Processor').selectOption('Processor 2');
    await shows(view, '.at-pr', 'SIE,7');
  });

  it('shows the printer as a document', async () => {
    await editor.launch('report');
    await editor.command('MODCOMP: Show Line Printer');
    await editor.line(MARKUP.toUpperCase()).waitFor();
    await picture('printer');
  });

  it('shows the plot, and saves it', async () => {
    const view = await editor.view('plot');
    await editor.launch('spiral');
    // The longest sides are the 39th, across, and the 40th, down.
    await view.getByRole('img', { name: 'Plot, 3.9 by 4 inches' }).waitFor();
    await picture('plot', view);
    await view.getByRole('button', { name: 'Save as SVG…' }).click();
    await editor.chooseFile(file('saved.svg'));
    await eventually(() => assert.match(fs.readFileSync(file('saved.svg'), 'utf8'), /<polyline/));
  });

  it('charts the analog channels', async () => {
    const view = await editor.view('analog');
    await editor.launch('control');
    // Twice the difference of the inputs.
    await shows(view, '.legend label', /Input 0\s*-1\.250 V/);
    await shows(view, '.legend label', /Output 0\s*-7\.500 V/);
    await picture('analog', view);
    const { width } = await view.locator('.u-over').boundingBox();
    await view.locator('.u-over').hover({ position: { x: 0.4 * width, y: 50 } });
    await shows(view, '.legend label', /Input 1\s*1\.250 V/);
  });
});
