import assert from 'node:assert/strict';
import { useDebugger } from '../support/debug-client';
import { file, MAI, MAI_SOURCE, SUB } from '../support/objects';

describe('debugging with objects', () => {
  let client;
  useDebugger((made) => (client = made));
  const list = (...modules) =>
    client.scratch('sub földer/modcomp.json', JSON.stringify({ programs: [{ modules }] }));

  it('has offered names as symbols, in breakpoints, frames and the map', async () => {
    list('main.mcasm', 'sub.obj');
    client.scratch('sub földer/sub.obj', file(SUB));
    await client.enter(MAI_SOURCE);
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'ADD' }] });
    await client.go('continue');
    assert.deepEqual([await client.number('PR'), await client.number('[BLK+1]')], [0x109, 5]);
    const [callee, caller] = await client.frames();
    assert.deepEqual([callee.name, caller.name], ['ADD: ABMM,15 COUNT', 'GO']);
    assert.match((await client.variables('Symbols', 'SUB')).ADD, /^#0109 holds/);
    assert.match(await client.value('linkmap', 'repl'), /0109 {2}010B +3 {2}SUB/);
    await client.ask('setFunctionBreakpoints', { breakpoints: [] });
    assert.equal(await client.go('stepOut'), 'step: BLM,8 ADD');
    await client.go('next');
    await client.go('next');
    assert.equal(await client.number('R3'), 7);
  });

  it('runs objects alone to their halt', async () => {
    const program = client.scratch('both.obj', file(SUB, MAI));
    await client.enter('', { program });
    await client.go('continue');
    assert.deepEqual([await client.number('R3'), client.output.stderr], [7, '']);
    assert.doesNotMatch(client.stop.description ?? '', /lost/);
  });

  it('refuses to launch with the module and cause', async () => {
    const program = client.scratch('mai.obj', file(MAI));
    await assert.rejects(
      client.load('', { program }),
      /mai\.obj: Module MAI uses ADD, which no module offers/,
    );
  });
});
