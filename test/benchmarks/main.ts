// npm run bench [-- PART...]. docs/performance.md explains the figures.
import os from 'node:os';
import { editing } from './editing';
import { emulator } from './emulator';
import { footprint } from './footprint';
import { fortran } from './fortran';
import { fortranEditing } from './fortran-editing';
import { history } from './history';

const PARTS = { emulator, history, footprint, editing, fortran, 'fortran-editing': fortranEditing };

async function main(names) {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}, not ${unknown}.`);
  console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}`);
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
    console.log(`\n${name}`);
    await PARTS[name]();
  }
}

main(process.argv.slice(2));
