// Preloaded into the command, this shows it a Windows: its `path`, and a drive C: whose names ignore case.
// The drive is the folder that MODCOMP_DRIVE_C names. Paths without a drive, such as the command's own, pass through.
const fs = require('node:fs');
const Module = require('node:module');
const path = require('node:path');
const process = require('node:process');

function onHost(file) {
  if (typeof file !== 'string') return file;
  const [drive, ...names] = file.split(/[\\/]+/);
  if (drive.toLowerCase() !== 'c:') return file.replaceAll('\\', '/');
  return names.reduce((folder, name) => {
    const entries = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()
      ? fs.readdirSync(folder)
      : [];
    return path.posix.join(
      folder,
      entries.find((entry) => entry.toLowerCase() === name.toLowerCase()) ?? name,
    );
  }, process.env.MODCOMP_DRIVE_C);
}

const windowsFs = { ...fs };
for (const name of ['accessSync', 'existsSync', 'openSync', 'readdirSync', 'readFileSync', 'statSync'])
  windowsFs[name] = (file, ...rest) => fs[name](onHost(file), ...rest);

const MODULES = { fs: windowsFs, path: path.win32 };
const { require: load } = Module.prototype;
Module.prototype.require = function (name) {
  return MODULES[name.replace('node:', '')] ?? load.call(this, name);
};
Object.defineProperty(process, 'platform', { value: 'win32' });
