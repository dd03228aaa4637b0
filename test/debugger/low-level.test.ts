import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import { modcomp } from '../support/command';
import { useDebugger } from '../support/debug-client';

const SOURCE = `
START   LDI,2   5
        BRU     NEXT
TEXT    DFC     "ABCD",#ED20
NEXT    STM,2   TEXT
        HLT
        END     START`;

describe('memory, disassembly and the debug console', () => {
  let client;
  useDebugger((made) => (client = made));

  const rows = async (memoryReference, instructionOffset, instructionCount) =>
    (await client.ask('disassemble', { memoryReference, instructionOffset, instructionCount })).instructions;
  const brief = ({ address, instruction }) => `${address} ${instruction}`;
  const read = async (memoryReference, offset, count) => {
    const { data, unreadableBytes } = await client.ask('readMemory', { memoryReference, offset, count });
    return [Buffer.from(data, 'base64').toString('latin1'), unreadableBytes];
  };
  const write = (memoryReference, offset, text, allowPartial = false) =>
    client.ask('writeMemory', {
      memoryReference,
      offset,
      allowPartial,
      data: Buffer.from(text).toString('base64'),
    });

  it('disassembles backward by the source map, with data as data', async () => {
    await client.enter(SOURCE);
    const found = await rows('0x0107', -5, 7);
    assert.deepEqual(found.map(brief), [
      '0x0100 LDI,R2 #0005',
      '0x0102 BRU NEXT',
      '0x0104 DFC #4142',
      '0x0105 DFC #4344',
      '0x0106 DFC #ED20',
      '0x0107 STM,R2 TEXT',
      '0x0109 HLT',
    ]);
    const { symbol, line, instructionBytes } = found[5];
    assert.deepEqual([symbol, line, instructionBytes], ['NEXT', client.lineOf('STM'), 'E620 0104']);
  });

  it('gives exactly the rows asked for at both ends of memory, and the same from any reference', async () => {
    await client.enter(SOURCE);
    for (const reference of ['0x0005', '0x0100', '0xFFFE']) {
      const found = await rows(reference, -200, 400);
      const addresses = found.map(({ address }) => Number(address)).filter((address) => address >= 0);
      assert.deepEqual([found.length, found[200].address], [400, reference]);
      assert.ok(addresses.every((address, at) => at === 0 || address > addresses[at - 1]));
    }
    assert.deepEqual(await rows('0x0100', 2, 9), await rows('0x0109', -4, 9));
  });

  it('shows self-modified code as it is now', async () => {
    await client.enter(' LDM,2 NEW\n STM,2 PATCH\nPATCH NOP\n HLT\nNEW ABR,3,15');
    await client.go('next');
    await client.go('next');
    assert.equal((await client.frames())[0].name, 'PATCH (now ABR,R3,15)');
    assert.equal((await rows('0x0104', 0, 1))[0].instruction, 'ABR,R3,15');
    await client.go('stepBack');
    assert.equal((await rows('0x0104', 0, 1))[0].instruction, 'NOP');
  });

  it('gives VS Code a new reference when code that it holds has changed, and only then', async () => {
    await client.enter(' LDM,2 N\n STM,2 PATCH\nPATCH NOP\n HLT\nN DFC 0', { inWorkbench: true });
    await rows('0x0100', -50, 100);
    const references = [];
    for (let n = 0; n < 2; n++) {
      await client.go('next');
      references.push((await client.frames())[0].instructionPointerReference);
    }
    assert.deepEqual(references, ['0x0102', '0x0104.1']);
    assert.match(brief((await rows('0x0104.1', 0, 1))[0]), /^0x0104 HLT +0000$/);
  });

  for (const format of ['object', 'fill']) {
    it(`debugs ${format} output, which has no source`, async () => {
      const file = client.scratch('out');
      const source = 'START BLM,8 SUB\n HLT\n NOP\n HLT\nSUB ABR,2,15\n BRX,8\n END START';
      assert.equal(modcomp(['asm', client.scratch('in', source), '-o', file, '--format', format]).status, 0);
      await client.initializeRequest();
      await client.send(
        'launch',
        format === 'fill' ? { fill: 10, attach: { reader: file } } : { program: file },
      );
      await client.ask('setInstructionBreakpoints', { breakpoints: [{ instructionReference: '0x0105' }] });
      assert.equal(await client.go('configurationDone'), 'instruction breakpoint: #0105 ABR,R2,15');
      assert.deepEqual(
        (await client.frames()).map((frame) => frame.instructionPointerReference),
        ['0x0105', '0x0100'],
      );
      assert.equal(await client.go('stepOut', { granularity: 'instruction' }), 'step: #0102 HLT');
      assert.equal(await client.go('continue'), 'halt: #0102 HLT');
      assert.equal(await client.go('continue'), 'halt: #0104 HLT');
      assert.equal(await client.go('reverseContinue'), 'instruction breakpoint: #0105 ABR,R2,15');
    });
  }

  it('steps by instruction through a macro', async () => {
    await client.enter('TWO MACRO\n ABR,2,15\n ABR,3,15\n ENDM\n NOP\n TWO\n HLT');
    const places = [];
    for (const command of ['next', 'next', 'stepIn', 'stepBack']) {
      await client.go(command, { granularity: 'instruction' });
      places.push(await client.number('PR'));
    }
    assert.deepEqual(places, [0x101, 0x102, 0x103, 0x102]);
  });

  it('reads and writes bytes, high byte first, as far as memory goes', async () => {
    await client.enter(SOURCE, { machine: { memory: '4K' } });
    const { memoryReference } = await client.ask('evaluate', { expression: 'TEXT' });
    assert.deepEqual(await read(memoryReference, 1, 3), ['BCD', 0]);
    await write(memoryReference, 1, 'xy');
    assert.deepEqual(await read('0x105', -2, 4), ['AxyD', 0]);
    assert.deepEqual(await read('0x0FFF', 0, 4096), ['\0\0', 4094]);
    assert.deepEqual(await read('0x0000', -4, 10), ['', 4]);
    assert.deepEqual(await read('0xFFFF', 4096, 16), ['', 16]);
    await assert.rejects(write('0x0FFF', 0, 'abc'), /Nothing was written.*#1000/);
    assert.equal((await write('0x0FFF', 0, 'abc', true)).bytesWritten, 2);
  });

  it('tells an open binary view of each stop, by its own reference', async () => {
    client.write(SOURCE);
    await client.send('initialize', { adapterID: 'modcomp', pathFormat: 'path', supportsMemoryEvent: true });
    await client.send('launch', { program: client.program, stopOnEntry: true });
    await client.go('configurationDone');
    await read('0x104', 0, 4096);
    const event = once(client, 'memory');
    await client.go('next');
    assert.deepEqual((await event)[0].body, { memoryReference: '0x104', offset: 0, count: 4096 });
  });

  it('has the editor read the stack again only after an edit that changes it', async () => {
    client.write(SOURCE);
    await client.send('initialize', {
      adapterID: 'modcomp',
      pathFormat: 'path',
      supportsInvalidatedEvent: true,
    });
    await client.send('launch', { program: client.program, stopOnEntry: true });
    await client.go('configurationDone');
    for (const [expression, area] of [
      ['R2', 'variables'],
      ['PR', 'all'],
      ['[TEXT]', 'variables'],
    ]) {
      const event = once(client, 'invalidated');
      await client.ask('setExpression', { expression, value: 'NEXT' });
      assert.deepEqual((await event)[0].body.areas, [area]);
    }
  });

  it('sets expressions, and jumps to the cursor', async () => {
    await client.enter(SOURCE);
    const set = async (expression, value) => (await client.ask('setExpression', { expression, value })).value;
    assert.equal(await set('R2', '"A"+1'), '#0042 (66)');
    assert.equal(await set('level(7).enable', 'true'), 'true');
    await assert.rejects(set('R2+1', '3'), /cannot be changed/);
    const source = { path: client.program };
    await assert.rejects(client.ask('gotoTargets', { source, line: client.lineOf('DFC') }), /data/);
    const { targets } = await client.ask('gotoTargets', { source, line: client.lineOf('STM') });
    assert.match(await client.go('goto', { targetId: targets[0].id }), /^goto: NEXT/);
    await client.go('next');
    assert.equal(await client.number('[TEXT]'), 66);
  });

  it('raises an interrupt, spoils parity and fails the power by command', async () => {
    const source =
      ' ORG #21\n DFC POWER,0,PARITY\n ORG #2F\n DFC SEVEN\n ORG #100\nSTART SIE,7\nL LDM,2 N\n BRU L\nSEVEN CIR\nPARITY STM,2 N\n CIR\nPOWER HLT\nN DFC 0\n END START';
    await client.enter(source);
    await client.breakAt('SEVEN CIR', 'PARITY STM', 'POWER HLT');
    const command = (text) => client.value(text, 'repl');
    assert.equal(
      await command('interrupt 7'),
      'Requested level 7 (External). It waits: the level is disabled.',
    );
    assert.equal(await client.go('continue'), 'breakpoint: SEVEN CIR');
    await command('parity N');
    assert.equal(await client.go('continue'), 'breakpoint: PARITY STM,2 N');
    await command('power off');
    assert.equal(await client.go('continue'), 'breakpoint: POWER HLT');
    assert.match(await client.go('continue'), /^exception/);
    assert.match(client.stop.text, /Continue brings it back/);
    assert.equal(await client.go('continue'), 'breakpoint: POWER HLT');
    await assert.rejects(command('interrupt'), /Write: interrupt LEVEL/);
    await assert.rejects(command('speed warp'), /A speed is/);
  });

  it('helps and completes, and lets a label named like a command win', async () => {
    await client.enter(SOURCE.replace('TEXT    DFC', 'HISTORY NOP\nTEXT    DFC'));
    assert.match(await client.value('help', 'repl'), /interrupt LEVEL[^]*level\(6\)\.active/);
    assert.equal(await client.value('history', 'repl'), '#0104 (260)');
    const offers = async (text) =>
      (await client.ask('completions', { text, column: text.length + 1 })).targets.map(({ label }) => label);
    assert.deepEqual(await offers('level(6).a'), ['request', 'enable', 'active']);
    assert.deepEqual(await offers('power '), ['off', 'on']);
    const inside = await offers('[TE');
    assert.deepEqual(
      [inside.includes('TEXT'), inside.includes('help'), (await offers('he')).includes('help')],
      [true, false, true],
    );
  });

  it('gives inline values for the lines that led here, and for changed data', async () => {
    await client.enter(SOURCE);
    await client.watch('[TEXT]');
    await client.go('continue');
    const view = { frameId: 1, path: client.program, first: 0, last: 20, current: client.lineOf('HLT') - 1 };
    assert.deepEqual((await client.ask('modcomp/inlineValues', view)).values, [
      { line: 4, text: 'R2=5 TEXT=5' },
      { line: 3, text: 'now 5, #4344, -4832' },
    ]);
  });

  it('answers malformed requests with errors, and carries on', async () => {
    await client.enter(SOURCE);
    const commands = fs
      .readdirSync('debugger/requests')
      .flatMap((file) =>
        Array.from(
          fs.readFileSync(`debugger/requests/${file}`, 'utf8').matchAll(/Dap\.(\w+)Arguments/g),
          ([, name]) => name[0].toLowerCase() + name.slice(1),
        ),
      );
    const fields = [
      'breakpoints',
      'filters',
      'source',
      'name',
      'expression',
      'memoryReference',
      'text',
      'threadId',
      'frameId',
      'targetId',
      'variablesReference',
    ];
    for (const command of new Set([...commands, 'stepBack', 'nonsense', 'constructor']))
      await assert.rejects(
        client.ask(command, Object.fromEntries(fields.map((field) => [field, -7.5]))),
        command,
      );
    await assert.rejects(
      client.ask('disassemble', { memoryReference: '0x0', instructionCount: 1e9 }),
      /instructionCount/,
    );
    const answer = once(client.child.stdout, 'data');
    client.child.stdin.write('Content-Length: 5\r\n\r\n{oops');
    assert.match(`${await answer}`, /"success":false/);
    assert.match(await client.go('next'), /^step: BRU/);
  });
});
