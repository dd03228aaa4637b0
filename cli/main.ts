// The `modcomp` command.
import { Command, Option } from 'commander';
import { SETTINGS } from '../core/system/configuration';
import { FILL_MEDIA } from '../core/assembler/images/fill-media';
import { UNIT_DEVICES } from '../core/fortran/units';
import { LANGUAGES } from '../host/languages';
import { DRIVES } from '../host/media/drives';
import { AssemblyFailed, PROGRAM_FORMATS } from '../host/program-file';
import { messageOf, UserError } from '../host/user-error';
import { version } from '../package.json';
import { assembleCommand, printDiagnostics } from './assemble';
import type { BatchOptions } from './batch';
import { compileCommand } from './compile';
import { disassembleCommand } from './disassemble';
import { addDiscCommands } from './disc';
import { ExitStatus } from './exit';
import { count, pairs, repeated, speed, word } from './option-values';
import { runCommand } from './run';
import type { testCommand } from './test';

const modcomp = new Command('modcomp')
  .description('Assemble, compile and run programs for the MODCOMP III. Numbers are decimal, 0x1F or #1F.')
  .version(version)
  .showHelpAfterError('(add --help for usage)');

const formatOption = () =>
  new Option('--format <format>', 'what the file holds; an object is known without it').choices(
    PROGRAM_FORMATS,
  );

/** A command that assembles. */
const withSources = (name: string) =>
  modcomp
    .command(name)
    .option('-I, --include <folder>', 'another place to look for included files', repeated)
    .option(
      '-l, --library <file>',
      'a source or an object library, whose modules are linked if something uses them',
      repeated,
    )
    .addOption(
      new Option('--language <language>', "the source's language, whatever its ending").choices(LANGUAGES),
    )
    .option(
      '--fortran <setting=value>',
      'optimize, checks or strict, as true or false; integer, as 2 or 4',
      pairs,
    );

/** A command that links. */
const withUnits = (name: string) =>
  withSources(name).option('--unit <n=device>', `bind a FORTRAN unit: ${UNIT_DEVICES.join(', ')}`, pairs);

withSources('compile')
  .description('compile FORTRAN to assembly, with the source as comments')
  .argument('<file>', 'a FORTRAN source')
  .requiredOption('-o, --output <file>', 'where to write the assembly')
  .option('--intermediate <file>', "also write the compiler's intermediate form, after each of its passes")
  .action(compileCommand);

withUnits('asm')
  .description('assemble or compile sources, and link them with objects')
  .argument('<files...>', 'sources and objects; one stands for the program that lists it in modcomp.json')
  .requiredOption('-o, --output <file>', 'where to write the result')
  .addOption(
    new Option(
      '--format <format>',
      'bin: big-endian words from address 0; object: the linked program in standard binary; module: each file by itself in standard binary, to be linked later; fill: a medium that FILL boots',
    )
      .choices(['bin', 'object', 'module', 'fill'])
      .default('bin'),
  )
  .addOption(
    new Option('--medium <drive>', 'the drive that a fill or a module is for (default: reader)').choices(
      Object.keys(FILL_MEDIA),
    ),
  )
  .option(
    '--machine <setting=value>',
    'a setting of the machine that it is for, such as cardCode or discType',
    pairs,
  )
  .option('--listing <file>', 'also write a listing')
  .option('--map <file>', 'also write a link map')
  .option('--warnings', "also print the editor's warnings")
  .action(assembleCommand);

withUnits('run')
  .description('run a program, with standard input as the keyboard and standard output as the printer')
  .argument('[files...]', 'sources and objects to link, or a memory image with --format bin')
  .addOption(formatOption())
  .option('--start <address>', "where to start (default: the source's start; #0100 in an image)", word)
  .option('--switches <n>', 'the switch register, R0 (default: 0)', word)
  .option('--max-instructions <n>', 'stop after this many instructions', count)
  .option('--machine <setting=value>', `configure the machine: ${Object.keys(SETTINGS).join(', ')}`, pairs)
  .option('--attach <device=file>', `mount a file: ${Object.keys(DRIVES).join(', ')}`, pairs)
  .option('--writable <device>', 'let the program write on an attached tape or disc', repeated)
  .option(
    '--fill <address>',
    'boot from this device in place of loading a file; 10 is the paper tape reader',
    word,
  )
  .option('--second <file>', "the program for a III/70's second processor")
  .option('--snapshot <file>', 'go on with a saved machine; any source then gives only names and lines')
  .option('--save <file>', 'save the machine as it stops')
  .option(
    '--speed <speed>',
    'real, a multiple of that such as 0.1, auto, or unthrottled',
    speed,
    'unthrottled',
  )
  .option('--map <file>', 'write a link map')
  .option('--state <file>', 'write the final state as JSON')
  .option('--profile <file>', 'write where the simulated time went, as a .cpuprofile')
  .option('--profile-report <file>', 'write the same as tables by level, routine and line')
  .option('--trace <file>', 'write the timeline of interrupts and DMP transfers, for Perfetto')
  .action(runCommand);

modcomp
  .command('batch')
  .description("boot the batch system, run a deck of jobs, and write the printer's text to standard output")
  .argument('<deck>', 'the cards, as text')
  .option(
    '--disc <image>',
    'the system volume, which keeps what the jobs write (default: a new one for this run)',
  )
  .option('--tape <image>', 'a system tape, to run without a disc')
  .option('--source <file>', 'the source of a system with foreground tasks, to run in place of the usual one')
  .option('--attach <device=file>', 'mount a further file, as for run', pairs)
  .option('--writable <device>', 'let the jobs write on an attached tape', repeated)
  .option('--machine <setting=value>', 'configure the machine, as for run', pairs)
  .option('--max-instructions <n>', 'stop after this many instructions', count)
  .option('--trace <file>', 'write the timeline of interrupts and tasks, for Perfetto')
  .action(async (deck: string, options: BatchOptions) =>
    (await import('./batch')).batchCommand(deck, options),
  );

withUnits('test')
  .description('run the tests in assembly and FORTRAN sources')
  .argument('[paths...]', 'sources, or folders to search for sources with tests (default: this folder)')
  .option('--filter <text>', 'run only the tests whose names contain this text; repeatable', repeated)
  .option('--name <name>', 'run only the test of just this name; repeatable', repeated)
  .option('--max-instructions <n>', 'the limit for a test that has no LIMIT', count)
  .option('--machine <setting=value>', 'a machine setting for each test that does not give its own', pairs)
  .option('--junit <file>', 'write the results as JUnit XML')
  .option('--coverage', 'print line and branch coverage')
  .option('--lcov <file>', 'also write the coverage as an LCOV trace file')
  .option('--json', 'print a line of JSON for each event, in place of text')
  .action(async (...[paths, options]: Parameters<typeof testCommand>) =>
    (await import('./test')).testCommand(paths, options),
  );

modcomp
  .command('disasm')
  .description('print source that assembles back to the same words')
  .argument('<file>', 'a bin image or an object')
  .addOption(formatOption())
  .option('--start <address>', 'where the code starts', word)
  .action(disassembleCommand);

addDiscCommands(modcomp);

modcomp
  .command('lsp')
  .description('serve the Language Server Protocol on the standard streams')
  .option('--stdio', 'the only transport, and the default')
  .option('--clientProcessId <id>', 'exit when this process does')
  .action(async () => {
    (await import('../server/server')).serveLanguage(process.stdin, process.stdout);
  });

modcomp
  .command('dap')
  .description('serve the Debug Adapter Protocol on the standard streams')
  .action(async () => {
    (await import('../debugger/session')).serveDebugger(process.stdin, process.stdout);
  });

// VS Code starts the servers under Electron or `node -e`, where commander would guess argv wrongly.
modcomp.parseAsync(process.argv, { from: 'node' }).catch((error: unknown) => {
  const prefix = error instanceof UserError ? 'error' : 'internal error';
  if (error instanceof AssemblyFailed) printDiagnostics(error.diagnostics);
  else console.error(`modcomp: ${prefix}: ${messageOf(error)}`);
  process.exitCode = ExitStatus.badInput;
});
