import type { Debuggee } from '../debuggee';
import type { Variable } from '../variables';
import { dedicatedMemoryScope } from './dedicated-memory';
import { devicesScope } from './devices';
import { interruptsScope } from './interrupts';
import { registersScope } from './registers';
import { symbolsScope } from './symbols';

export const SCOPES: Readonly<Record<string, (debuggee: Debuggee) => Variable[]>> = {
  Registers: registersScope,
  Interrupts: interruptsScope,
  'Dedicated memory': dedicatedMemoryScope,
  Symbols: symbolsScope,
  Devices: devicesScope,
};
