import assert from 'node:assert/strict';
import { useDebugger } from '../support/debug-client';

const SOURCE = `YES EQU "Y"
SAY MACRO TEXT
 DFC TEXT
 ENDM
GO LDI,R2 "JE"
 STM,R2 ODD
 STM,R2 BUFFER
 LDI,R2 "T"<<8
 STM,R2 BUFFER+1
DONE HLT
ODD DFC "HELLO"
MIXED DFC 2,"HI"
 DFC #0D0A
PASSED SAY "BY MACRO"
LONG DFC "${'AB'.repeat(20)}"
${` DFC "${'AB'.repeat(20)}"\n`.repeat(2)}HALF DFF -0.5,2
NUMBERS DFC #4142,#4344
BUFFER RES 4,0
 END GO`;

describe('the Symbols scope', () => {
  let client;
  useDebugger((made) => (client = made));
  beforeEach(() => client.enter(SOURCE));
  const held = async (name) => (await client.variables('Symbols'))[name].replace(/^#\w+ holds /, '');

  it('shows data as the source wrote it', async () => {
    const line = `"${'AB'.repeat(20)}"`;
    const expected = {
      YES: '#0059 (89) "Y"',
      ODD: '"HELLO"',
      MIXED: '#0002,"HI",#0D0A',
      PASSED: '"BY MACRO"',
      LONG: `${line},${line},…`,
      HALF: '-0.5,2',
      NUMBERS: '#4142 (16706)',
      BUFFER: '#0000 (0)',
    };
    for (const [name, text] of Object.entries(expected)) assert.equal(await held(name), text);
  });

  it('shows the text that the program has stored, in a buffer too', async () => {
    await client.breakAt('DONE HLT');
    await client.go('continue');
    assert.deepEqual([await held('ODD'), await held('BUFFER')], ['"JELLO"', '"JET" or #4A45 (19013)']);
  });

  it('edits a word of text as text, and escapes a control character', async () => {
    assert.equal((await client.variables('Symbols', 'ODD'))['[ODD]'], '#4845 (18501) "HE"');
    await client.edit(['Symbols', 'ODD'], '[ODD]', '#4845 (18501) "CE"');
    assert.equal(await held('ODD'), '"CELLO"');
    await client.edit(['Symbols', 'ODD'], '[ODD]', '#1B0A');
    assert.equal(await held('ODD'), '"\\x1B\\nLLO"');
  });
});
