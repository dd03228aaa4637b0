import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { modcomp } from '../support/command';
import { useDebugger } from '../support/debug-client';

describe('debugging macros, includes and modules', () => {
  let client;
  useDebugger((made) => (client = made));

  it('takes a shipped macro of one instruction for that instruction', async () => {
    await client.enter(' INCLUDE "calling.mcasm"\nSTART CALL SUB\n HLT\nSUB NOP\n BRX,15\n END START');
    assert.equal(await client.go('stepIn'), 'step: SUB NOP');
    assert.deepEqual(
      (await client.frames()).map(({ name }) => name),
      ['SUB', 'START'],
    );
  });

  const SOURCE = `INNER MACRO V
 LDI,2 V
 ABR,2,15
 ENDM
OUTER MACRO
 INNER 10
 BLM,8 SUB
 ENDM
UNUSED MACRO
 NOP never
 ENDM
MAIN OUTER
 INNER 20
 HLT
SUB BRX,8`;
  const stack = async () => (await client.frames()).map(({ name, line }) => `${name}:${line}`);
  async function walk(...commands) {
    const stops = [];
    for (const command of commands) stops.push((await client.go(command)).replace('step: ', ''));
    return stops;
  }

  it('steps over macro calls', async () => {
    assert.equal(await client.enter(SOURCE), 'entry: MAIN OUTER');
    assert.deepEqual(await walk('next', 'next'), ['INNER 20', 'HLT']);
    assert.equal(await client.value('R2'), '#0015 (21)');
  });

  it('steps into and out of them, a level at a time', async () => {
    await client.enter(SOURCE);
    assert.deepEqual(await walk('stepIn', 'stepIn'), ['INNER 10', 'LDI,2 V']);
    assert.deepEqual(
      [await stack(), await client.value('V')],
      [['INNER (macro):2', 'OUTER (macro):6', 'MAIN:12'], '#000A (10)'],
    );
    assert.deepEqual(await walk('stepOut', 'stepIn', 'stepOut'), ['BLM,8 SUB', 'SUB BRX,8', 'INNER 20']);
  });

  it('stops in a macro body for every call, even while stepping over one', async () => {
    await client.enter(SOURCE);
    await client.breakAt('ABR');
    assert.deepEqual(await walk('next', 'continue'), ['breakpoint: ABR,2,15', 'breakpoint: ABR,2,15']);
    assert.deepEqual(await stack(), ['INNER (macro):3', 'MAIN+7:13']);
  });

  it('shows a breakpoint at its own depth, and says when it is not assembled', async () => {
    await client.load(SOURCE);
    const [, , unused] = await client.breakAt('INNER 10', 'INNER 20', 'never');
    assert.equal(unused.message, 'This line is not assembled.');
    assert.deepEqual(await walk('configurationDone', 'continue'), [
      'breakpoint: INNER 10',
      'breakpoint: INNER 20',
    ]);
  });

  it('binds in included files, subfolders and library modules', async () => {
    const folder = client.scratch('project');
    fs.cpSync('examples/modules', folder, { recursive: true });
    const breakIn = (file, text) => {
      const line =
        fs
          .readFileSync(path.join(folder, file), 'utf8')
          .split('\n')
          .findIndex((each) => each.includes(text)) + 1;
      return client.ask('setBreakpoints', {
        source: { path: path.join(folder, file) },
        breakpoints: [{ line }],
      });
    };
    const files = async () => (await client.frames()).map(({ source }) => path.relative(folder, source.path));
    await client.load('', { program: path.join(folder, 'powers.mcasm') });
    await breakIn('lib/macros.mcasm', 'OCA');
    await breakIn('lib/console.mcasm', '.DIVIDE ZRR');
    await client.go('configurationDone');
    assert.deepEqual(await files(), ['lib/macros.mcasm', 'main.mcasm']);
    await client.go('continue');
    assert.deepEqual(await files(), ['lib/console.mcasm', 'lib/macros.mcasm', 'main.mcasm']);
    assert.deepEqual(
      [await client.value('PR == .DIVIDE'), await client.value('[POWERS+2]')],
      ['true', '#0009 (9)'],
    );
    assert.deepEqual(Object.keys(await client.variables('Symbols')), ['MAIN', 'POWERS', 'CONSOLE']);
  });

  it('stops in a file by the path that the editor has for it, and keeps the breakpoints of two paths apart', async () => {
    const real = client.scratch('shared/part', ' NOP\n NOP\n NOP');
    client.write('');
    const link = client.scratch('sub földer/link');
    fs.symlinkSync(path.dirname(real), link);
    await client.load(' INCLUDE "link/part"\n HLT');
    const breakIn = (file, line) =>
      client.ask('setBreakpoints', { source: { path: file }, breakpoints: [{ line }] });
    const place = async () => (await client.frames()).map(({ source, line }) => [source.path, line])[0];
    await breakIn(real, 2);
    await client.go('configurationDone');
    assert.deepEqual(await place(), [real, 2]);
    await breakIn(real, 3);
    await breakIn(path.join(link, 'part'), 1);
    await client.go('continue');
    assert.equal((await place())[1], 3);
  });

  it('loads an object', async () => {
    modcomp(['asm', 'examples/hello.mcasm', '--format', 'object', '-o', client.scratch('hello.obj')]);
    assert.equal(
      await client.enter('', { program: client.scratch('hello.obj') }),
      'entry: #0100 LDI,R2 #8000',
    );
    await client.go('continue');
    assert.equal(client.output.stdout, 'HELLO, WORLD\r\n');
  });
});
