import assert from 'node:assert/strict';
import { modcomp, useScratch } from '../support/command';

describe('a system written for the first release of the executive', () => {
  const scratch = useScratch();

  it('may have labels, alone on their lines, that are now the names of macros', () => {
    const labels = [
      'OPEN',
      'CLOSE',
      'DELETE',
      'CONTROL',
      'ACCEPT',
      'COMPLETE',
      'RUNAT',
      'RESCUE',
      'SERVER',
      'SLOT',
    ];
    const source = [
      ' INCLUDE "executive/executive.mcasm"',
      'TTY FILE DV$CONSOLE',
      'MAIN TASK 1',
      ...labels.flatMap((label) => [` BRU ${label}`, ' HLT', `${label} ; a label`]),
      ' MESSAGE TTY,"PAST THEM ALL"',
      ' HLT',
      ' ENDSYSTEM',
    ];
    const { status, stdout, stderr } = modcomp(['run', scratch('system.mcasm', source.join('\n'))]);
    assert.deepEqual([status, stdout, stderr], [0, 'PAST THEM ALL\r\n', '']);
  });
});
