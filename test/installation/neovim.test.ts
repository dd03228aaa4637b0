import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { requireProgram } from '../../scripts/workbench/system-tools';
import { documented, npmInstall, packInto, run, useFolder } from './install';

describe('Neovim, set up as the manual says, with the command installed globally', function () {
  this.timeout(900_000);
  const folder = useFolder();

  it('gets diagnostics, settings, hover, rename and definitions', () => {
    const nvim = requireProgram('neovim', 'nvim');
    npmInstall(folder, '--global', '--prefix', folder, packInto(folder));
    const files = {
      'init.lua': `vim.o.hidden = true\n${documented('lua')}`,
      'story.lua': fs.readFileSync('test/installation/neovim.lua'),
      'main.mcasm': ' LDM,R2 VALUE\nUNUSED NOP\n HTL\n INCLUDE "däta file.mcasm"\n',
      'main.mcfor': '      CONTINEU\n      END\n',
      'däta file.mcasm': 'VALUE DFC 42\n',
    };
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
    const env = {
      PATH: `${folder}/bin${path.delimiter}${process.env.PATH}`,
      XDG_CACHE_HOME: folder,
      XDG_STATE_HOME: folder,
    };
    const args = [
      '--headless',
      '-n',
      '-i',
      'NONE',
      '-u',
      'init.lua',
      'main.mcasm',
      '-c',
      'luafile story.lua',
    ];
    const report = JSON.parse(run(folder, nvim, args, env));
    assert.equal(report.failure, undefined);
    assert.match(report.problem, /HTL/);
    assert.match(report.hover, /Load register from memory/);
    assert.equal(report.text[0], ' LDM,R2 ANSWER');
    assert.equal(report.definition, 'däta file.mcasm: ANSWER DFC 42');
    assert.match(report.fortran, /Did you mean CONTINUE/);
  });
});
