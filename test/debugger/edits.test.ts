import assert from 'node:assert/strict';
import { useDebugger } from '../support/debug-client';

describe('a source that is edited after the launch', () => {
  let client;
  useDebugger((made) => (client = made));
  const SOURCE = ' NOP\n LDI,3 2\n\n STM,3 N\n HLT\nN DFC 0\n';
  const verified = async (...lines) => {
    const asked = { source: { path: client.program }, breakpoints: lines.map((line) => ({ line })) };
    const { breakpoints } = await client.ask('setBreakpoints', asked);
    return breakpoints.map(
      ({ verified, message }) => verified || (/has changed since the launch/.test(message) && 'changed'),
    );
  };

  it('has no breakpoints verified from the edit on', async () => {
    await client.enter(SOURCE);
    for (const [edited, wanted] of [
      [SOURCE.replace('3 2', '3 200'), [true, 'changed', 'changed', 'changed']],
      [SOURCE.replace('3 2', '3 7'), [true, 'changed', 'changed', 'changed']],
      [SOURCE.replace('\n\n', '\n NOP\n'), [true, true, 'changed', 'changed']],
      [`${SOURCE} NOP\n HLT`, [true, true, true, 'changed']],
      [SOURCE.replaceAll('\n', ' \r\n'), [true, true, true, false]],
    ]) {
      client.write(edited);
      assert.deepEqual(await verified(1, 2, 3, 8), wanted, edited);
    }
  });

  it('says so in the call stack, and shows no values at lines that have moved', async () => {
    await client.enter(SOURCE);
    await client.go('continue');
    const view = { frameId: 1, path: client.program, first: 0, last: 9, current: 4 };
    const values = async () => (await client.ask('modcomp/inlineValues', view)).values;
    assert.notDeepEqual(await values(), []);
    client.write(`* New.\n${SOURCE}`);
    assert.deepEqual(await values(), []);
    assert.match((await client.frames())[0].name, /source edited since the launch/);
  });
});
