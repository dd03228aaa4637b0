import assert from 'node:assert/strict';
import { useDebugger } from '../support/debug-client';
import { checkMessage } from '../support/debug-protocol';

describe('clients other than VS Code', () => {
  let client;
  useDebugger((made) => (client = made));

  async function start(clientID) {
    client.write(' NOP\n NOP\n NOP\n NOP\n NOP\n HLT');
    await client.initializeRequest({ adapterID: 'modcomp', clientID });
    await client.ask('launch', { program: client.program, stopOnEntry: true });
    await client.go('configurationDone');
  }

  for (const [clientID, address] of [
    ['helix', 0x102],
    ['vscode', 0x104],
  ]) {
    it(`counts an offset of 4 from ${clientID} up to ${address.toString(16)}`, async () => {
      await start(clientID);
      const { instructions } = await client.ask('disassemble', {
        memoryReference: '0x0100',
        offset: 4,
        instructionCount: 1,
      });
      await client.ask('setInstructionBreakpoints', {
        breakpoints: [{ instructionReference: '0x0100', offset: 4 }],
      });
      await client.go('continue');
      assert.deepEqual([Number(instructions[0].address), await client.number('PR')], [address, address]);
    });
  }

  it('refuses an offset of half a word', async () => {
    await start('helix');
    await assert.rejects(
      client.ask('disassemble', { memoryReference: '0x0100', offset: 3, instructionCount: 1 }),
      /must be even/,
    );
  });

  it("has every test's messages checked, by a check that can fail", () => {
    const response = { seq: 1, type: 'response', request_seq: 1, success: true };
    checkMessage({ ...response, command: 'next' });
    assert.throws(() => checkMessage({ ...response, command: 'next', body: {} }), /has a body/);
    assert.throws(
      () => checkMessage({ ...response, command: 'threads', body: { threads: [{ id: 1.5, name: '' }] } }),
      /integer/,
    );
    assert.throws(() => checkMessage({ seq: 1, type: 'event', event: 'stopped', body: {} }), /reason/);
  });
});
