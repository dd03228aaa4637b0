import assert from 'node:assert/strict';
import path from 'node:path';
import { parseProject } from '../../host/project';
import { withEquipment } from '../../host/project-edits';

describe('adding devices to modcomp.json', () => {
  const at = (file) => path.resolve('/p', file);
  const edited = (text, equipment) =>
    withEquipment({ path: at('modcomp.json'), text }, at('src/a.mcasm'), equipment);
  const programsOf = (text) => parseProject({ path: at('modcomp.json'), text }).programs;

  it('makes an entry in an empty file', () => {
    const attach = {
      cards: { path: at('deck.txt'), writable: false },
      tape: { path: at('t.tap'), writable: true },
    };
    assert.deepEqual(JSON.parse(edited('', { devices: ['plotter'], attach })), {
      programs: [
        {
          modules: ['src/a.mcasm'],
          machine: { devices: ['plotter'] },
          attach: { cards: 'deck.txt', tape: { path: 't.tap', writable: true } },
        },
      ],
    });
  });

  it("keeps comments, other programs and the project's own devices", () => {
    const before = `{ // Ours.
      "machine": { "devices": ["printer"] },
      "programs": [{ "modules": ["b.mcasm"] }, { "modules": ["m.mcasm", "src/a.mcasm"], "switches": 1 },] }`;
    const after = edited(before, { devices: ['plotter'], attach: {} });
    assert.match(after, /\/\/ Ours\./);
    assert.deepEqual(
      programsOf(after).map(({ machine, switches }) => [machine.devices, switches]),
      [
        [['printer'], undefined],
        [['printer', 'plotter'], 1],
      ],
    );
  });
});
