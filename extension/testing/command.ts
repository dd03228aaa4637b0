// How the extension starts the `modcomp` command: with VS Code's own Node, so nothing need be installed.
import path from 'node:path';

export const COMMAND = path.join(__dirname, 'modcomp.js');
export const AS_NODE = { ELECTRON_RUN_AS_NODE: '1' };
