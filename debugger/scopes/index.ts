import type { Debuggee } from '../debuggee';
import { symbolsScope } from '../languages/assembly/symbols';
import type { Variable } from '../variables';
import { dedicatedMemoryScope } from './dedicated-memory';
import { devicesScope } from './devices';
import { interruptsScope } from './interrupts';
import { registersScope } from './registers';

export const SCOPES: Readonly<Record<string, (debuggee: Debuggee) => Variable[]>> = {
  Registers: registersScope,
  Interrupts: interruptsScope,
  'Dedicated memory': dedicatedMemoryScope,
  Symbols: symbolsScope,
  Devices: devicesScope,
};
