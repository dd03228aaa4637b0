import assert from 'node:assert/strict';
import path from 'node:path';
import { useDebugger } from '../support/debug-client';

describe('debugging with the library', () => {
  let client;
  useDebugger((made) => (client = made));

  const SOURCE = ` INCLUDE "library.mcasm"
MAIN STACK
 PRINT "ODD"
 LDI,R2 200
 CALL FLOAT
 CALL EXP
 HLT
 END MAIN`;
  const stack = async () =>
    (await client.frames()).map(({ name, source }) => `${name} ${path.basename(source.path)}`);

  it('steps over its macros and routines', async () => {
    await client.enter(SOURCE);
    for (const line of SOURCE.split('\n').slice(2, -1)) assert.equal(await client.go('next'), `step:${line}`);
    assert.deepEqual([client.output.stdout, await client.value('R3')], ['ODD', '#0002 (2)']);
  });

  it('steps into a routine, and out of one that leaves from within an inner call', async () => {
    await client.load(SOURCE);
    await client.breakAt('CALL EXP');
    await client.go('configurationDone');
    const routines = async () => (await stack()).filter((frame) => !frame.includes('(macro)'));
    for (let steps = 0; steps < 40 && (await routines())[0] !== 'M$EXP exp.mcasm'; steps++)
      await client.go('stepIn');
    assert.match((await routines()).join(), /^M\$EXP exp.mcasm,POWER\S* exp.mcasm,MAIN\S* main.mcasm$/);
    assert.equal(await client.go('stepOut'), 'step: HLT');
    assert.equal((await stack()).length, 1);
  });
});
