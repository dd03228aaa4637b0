// The JSON of the saved machines that cost the most to open or to refuse. Each function makes one.
import { gunzipSync } from 'node:zlib';
import { Machine } from '../../core';
import { PERIPHERALS } from '../../core/devices/settings';
import { snapshotBytes } from '../../host/snapshot-file';

const MIB = 2 ** 20;
const repeated = (item, count) => `[${`${item},`.repeat(count - 1)}${item}]`;

function emptyMachine() {
  const file = snapshotBytes(new Machine({ configuration: { model: 'III/70', devices: PERIPHERALS } }));
  return gunzipSync(file.subarray(file.indexOf('\n') + 1)).toString();
}

function withTapes(image: Buffer) {
  const drive = `{"medium":{"$reel":"${image.toString('base64')}"},"position":0,"distance":0,"restsAt":0}`;
  // The two disc controllers come before the two for tapes.
  let controller = 0;
  return emptyMachine().replace(/"drives":\[.*?\]/g, (empty) =>
    controller++ < 2 ? empty : `"drives":${repeated(drive, 4)}`,
  );
}

const millionRecords = () => Buffer.alloc(10e6, Buffer.from('01000000410001000000', 'hex'));

const withInputs = (input, json) =>
  json.replace('"inputs":[]', `"inputs":${repeated(`{"time":8000000000000123,"input":${input}}`, 2e6)}`);

const HALT = '{"kind":"panel","action":{"set":"run","on":false},"processor":1}';
const VOLTAGE = '{"kind":"analog","subsystem":"relay","channel":1,"volts":1.234567890123456789012345e-300}';

export const COSTLY_MACHINES = {
  'a list of objects': () => repeated('{}', 4_900_000),
  'too many cards': () =>
    emptyMachine().replace('"cards":[]', `"cards":${repeated('{"$words":""}', 4_900_000)}`),
  'two million halts': () => withInputs(HALT, emptyMachine()),
  'tapes of records': () => withTapes(millionRecords()),
  'tapes of private markers': () => withTapes(Buffer.alloc(4e6, Buffer.from('00000070', 'hex'))),
  'tapes of gaps': () => withTapes(Buffer.alloc(35 * MIB, Buffer.from('feffffff', 'hex'))),
  'tapes and voltages': () => withInputs(VOLTAGE, withTapes(millionRecords())),
  'one long value': () =>
    emptyMachine().replace('"record":{"$words":"', (start) => start + 'A'.repeat(383 * MIB)),
  'too much': () => ' '.repeat(400 * MIB),
};
