import { assembleSources } from '../../host/program-file';
import { setUp } from '../../host/setup';

export const systemOf = (text) => `        INCLUDE "executive/executive.mcasm"\n${text}\n        ENDSYSTEM\n`;

/** A machine with its key on and the program loaded. `output` gathers what it puts out. */
export function loadSystem(file, settings = {}) {
  const output = { console: '', printer: '', warnings: '' };
  const { machine } = setUp(
    { first: file, machine: { protectKey: true, ...settings }, attach: {}, switches: 0 },
    {
      print: (code) => (output.console += String.fromCharCode(code & 0x7f)),
      warn: (message) => (output.warnings += message),
    },
  );
  machine.listen({ write: (_, byte) => (output.printer += String.fromCharCode(byte)) });
  const { program } = file.assembly;
  return { machine, program, output, at: (label) => program.symbols.get(label).value };
}

export const assembleSystem = (text) =>
  assembleSources({ path: 'system.mcasm', text: systemOf(text) }, [], {});
