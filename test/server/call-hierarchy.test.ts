// A call's ranges carry no URI, so they must lie in the file of the caller's label.
import assert from 'node:assert/strict';
import { range } from '../support/language-client';
import { useProjectServer } from '../support/project-server';

describe('the call hierarchy across included files', () => {
  const { start, open, at, nameOf } = useProjectServer();
  const FAR_DOWN = '*\n'.repeat(20);

  for (const [where, main, part, file, ranges] of [
    [
      'on the INCLUDE that brings it in, once',
      'GO NOP\n INCLUDE "part.mcasm"\n BLM,8 SUB',
      `${FAR_DOWN} BLM,8 SUB\n BLM,8 SUB`,
      'main.mcasm',
      [range(2, 1, 8), range(3, 1, 4)],
    ],
    [
      'on its own line in an included routine',
      ' INCLUDE "part.mcasm"',
      'GO NOP\n BLM,8 SUB',
      'part.mcasm',
      [range(1, 1, 4)],
    ],
    [
      'on the label of a routine that runs out of its file',
      ` INCLUDE "part.mcasm"\n${FAR_DOWN} BLM,8 SUB`,
      'GO NOP',
      'part.mcasm',
      [range(0, 0, 2)],
    ],
  ])
    it(`shows a call ${where}`, async () => {
      const files = { 'main.mcasm': `SUB BRX,8\n${main}\n HLT\n END GO`, 'part.mcasm': part };
      const server = await start(files, '.');
      await open('main.mcasm');
      const [item] = await at('main.mcasm', 0, 0, 'prepareCallHierarchy');
      const [{ from, fromRanges }] = await server.request('callHierarchy/incomingCalls', { item });
      assert.deepEqual([from.name, nameOf(from.uri), fromRanges], ['GO', file, ranges]);
      const [outgoing] = await server.request('callHierarchy/outgoingCalls', { item: from });
      assert.deepEqual([outgoing.to.name, outgoing.fromRanges], ['SUB', ranges]);
    });
});
