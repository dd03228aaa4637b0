import assert from 'node:assert/strict';
import { useDebugger } from '../support/debug-client';

const SOURCE = `N EQU R6
SIZE EQU 3
 ORG #2D
 DFC TICK
 ORG #100
GO LDI,4 #BFA0
 LDI,N "AB"
 SIE,6
 SIR,9
WAIT HOP WAIT
TICK HLT
TABLE DFC 42,-2
 DFC 7
AFTER DFC 0
 END GO`;

describe('variables', () => {
  let client;
  useDebugger((made) => (client = made));
  beforeEach(async () => {
    await client.load(SOURCE, { switches: '#00FF' });
    await client.breakAt('TICK HLT');
    await client.go('configurationDone');
  });

  it('come in five scopes', async () => {
    const { scopes } = await client.ask('scopes', { frameId: 1 });
    assert.deepEqual(
      scopes.map(({ name }) => name),
      ['Registers', 'Interrupts', 'Dedicated memory', 'Symbols', 'Devices'],
    );
  });

  it('show registers with their readings', async () => {
    const { PR, R0, R4, Overflow, Time } = await client.variables('Registers');
    // 5.6 µs of set-up, HOPs of 0.8 until 8333.6, then 2.4 to enter.
    assert.deepEqual(
      [PR, R0, R4, Overflow, Time],
      ['#0107 (263) TICK', '#00FF (255)', '#BFA0 (49056, -16480)', 'false', '8.3360 ms'],
    );
    assert.deepEqual(await client.variables('Registers', 'R4'), {
      signed: '-16480',
      binary: '1011 1111 1010 0000',
      characters: "'?' ' '",
      'pair R4-R5': '#BFA00000 (-1080033280)',
      'float R4-R5': '-1',
      // -1 + #4142 × 2^-37
      'double R4-R6': '-0.999999878448',
    });
  });

  it('show each level with its latches, entry and return', async () => {
    const levels = await client.variables('Interrupts');
    assert.equal(Object.keys(levels).length, 32);
    assert.deepEqual(
      [levels['6 Real-time clock'], levels['9 External']],
      ['active, requested, enabled', 'requested, disabled'],
    );
    assert.deepEqual(await client.variables('Interrupts', '6 Real-time clock'), {
      request: 'true',
      enable: 'true',
      active: 'true',
      entry: '#0107 (263) TICK',
      return: '#0106 (262) WAIT',
    });
    assert.equal(
      (await client.variables('Interrupts', '#C I/O data'))['entry, Console Teletype'],
      '#0000 (0)',
    );
  });

  it('show dedicated memory by purpose', async () => {
    assert.deepEqual(Object.values(await client.variables('Dedicated memory')), [
      '#00-#1F, all zero',
      '#20-#5F, 2 set',
      '#60-#6F, all zero',
      '#70-#7F, all zero',
      '#80-#BF, all zero',
      '#C0-#FF, all zero',
    ]);
    const words = await client.variables('Dedicated memory', 'Interrupt linkage');
    assert.equal(words['#2D Clock entry'], '#0107 (263) TICK');
  });

  it('show symbols, and the data under a label', async () => {
    const { N, SIZE, TABLE } = await client.variables('Symbols');
    assert.deepEqual([N, SIZE, TABLE], ['#4142 (16706)', '#0003 (3)', '#0108 holds #002A (42)']);
    assert.deepEqual(Object.keys(await client.variables('Symbols', 'TABLE')), [
      '[TABLE]',
      '[TABLE+1]',
      '[TABLE+2]',
    ]);
  });

  it('can be edited, by expression or by changing any reading', async () => {
    assert.equal(await client.edit(['Registers'], 'R2', '[TABLE] + 1'), '#002B (43)');
    assert.equal(await client.edit(['Registers'], 'R2', '#002B (50)'), '#0032 (50)');
    assert.equal(await client.edit(['Registers'], 'R2', '#FFFF (50)'), '#FFFF (65535, -1)');
    assert.equal(await client.edit(['Registers'], 'R2', '#FFFF (65535, -2)'), '#FFFE (65534, -2)');
    assert.equal(await client.edit(['Registers'], 'Overflow', 'true'), 'true');
    assert.equal(await client.edit(['Symbols', 'TABLE'], '[TABLE+2]', '9'), '#0009 (9)');
    await assert.rejects(client.edit(['Registers'], 'R2', '70000'), /does not fit a word/);
    await assert.rejects(client.edit(['Registers'], 'Time', '0'), /cannot be changed/);
    await client.edit(['Registers'], 'PR', 'GO');
    assert.equal(await client.go('next'), 'step: LDI,N "AB"');
  });

  it('evaluate expressions', async () => {
    for (const [expression, value] of Object.entries({
      table: '#0108 (264)',
      '[TABLE + 1]': '#FFFE (65534, -2)',
      '[[#2C]]': '#F700 (63232, -2304)',
      'N >> 8': '#0041 (65)',
      'PR == TICK && [TABLE+1] == -2': 'true',
      'signed(R4) < 0': 'true',
      'level(6).active': 'true',
      'level(9).enable': 'false',
      'R4 * 65536': '3214934016',
    })) {
      assert.equal(await client.value(expression), value, expression);
    }
    assert.equal(await client.value('TABLE', 'hover'), '#0108 holds #002A (42)');
  });

  it('explain a bad expression', async () => {
    await assert.rejects(
      client.value('1 + TABEL'),
      /TABEL is not defined. Did you mean TABLE\? \(column 5\)/,
    );
    await assert.rejects(client.value('level(32).active'), /0 to 31/);
    await assert.rejects(client.value('level(6)'), /\.request, \.enable or \.active/);
    await assert.rejects(client.value('[70000]'), /not an address/);
    await assert.rejects(client.value('R2 R3'), /Expected an operator/);
  });
});
