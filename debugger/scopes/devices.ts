import { hex, wordText } from '../../core/isa/numbers';
import type { Device, DeviceReport } from '../../core/machine/io-bus';
import type { Debuggee } from '../debuggee';
import type { Variable } from '../variables';
import { addressText } from './words';

/** The words left are the low 14 bits of the count, negated; bit 0 clear means that another block follows. */
function countText(count: number): string {
  if (count === 0) return wordText(0);
  return `${hex(count)} ${0x4000 - (count & 0x3fff)} left${count & 0x8000 ? '' : ', then a chained block'}`;
}

function dmpVariables({ dmp }: DeviceReport, debuggee: Debuggee): Variable[] {
  if (!dmp) return [];
  return [
    { name: 'DMP channel', value: `${dmp.channel}` },
    { name: 'DMP count', value: countText(dmp.count) },
    { name: 'DMP address', value: addressText(dmp.address, debuggee) },
  ];
}

function deviceVariable(device: Device, debuggee: Debuggee): Variable {
  const report = device.report();
  const { name, status, statusText, command, commandText = '' } = report;
  return {
    name: `${hex(device.address, 2)} ${name}`,
    value: statusText,
    subject: { kind: 'device', processor: debuggee.index, device: device.address },
    children: () => [
      { name: 'status', value: `${hex(status)} ${statusText}` },
      { name: 'last command', value: command === undefined ? 'none' : `${hex(command)} ${commandText}` },
      ...dmpVariables(report, debuggee),
    ],
  };
}

export function devicesScope(debuggee: Debuggee): Variable[] {
  return debuggee.computer.bus.connected.map((device) => deviceVariable(device, debuggee));
}
