// The `modcomp` command.
import { Command, Option } from 'commander';
import { messageOf, UserError } from '../host/user-error';
import { version } from '../package.json';
import { assembleCommand, disassembleCommand } from './assemble';
import { ExitStatus, SourceErrors } from './exit';
import { attachment, count, word } from './option-values';
import { runCommand } from './run';

const modcomp = new Command('modcomp')
  .description('Assemble and run programs for the MODCOMP III. Numbers are decimal, 0x1F or #1F.')
  .version(version)
  .showHelpAfterError('(add --help for usage)');

modcomp
  .command('asm')
  .description('assemble a source file')
  .argument('<file>', 'assembly source')
  .requiredOption('-o, --output <file>', 'where to write the result')
  .addOption(
    new Option('--format <format>', 'bin: big-endian words from address 0').choices(['bin']).default('bin'),
  )
  .option('--listing <file>', 'also write a listing')
  .action(assembleCommand);

modcomp
  .command('run')
  .description('run a program, with standard input as the keyboard and standard output as the printer')
  .argument('<file>', 'assembly source, or a memory image with --format bin')
  .addOption(
    new Option('--format <format>', 'what the file holds').choices(['source', 'bin']).default('source'),
  )
  .option('--start <address>', "where to start (default: the source's start; #0100 in an image)", word)
  .option('--switches <n>', 'the switch register, R0', word, 0)
  .option('--max-instructions <n>', 'stop after this many instructions', count)
  .option('--attach <device=file>', "keyboard=FILE types the file's bytes unchanged", attachment)
  .option('--state <file>', 'write the final state as JSON')
  .action(runCommand);

modcomp
  .command('disasm')
  .description('print source that assembles back to a memory image')
  .argument('<file>', 'a bin image')
  .action(disassembleCommand);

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
  if (!(error instanceof SourceErrors)) console.error(`modcomp: ${prefix}: ${messageOf(error)}`);
  process.exitCode = ExitStatus.badInput;
});
