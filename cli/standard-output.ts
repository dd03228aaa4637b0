import { systemReason } from '../host/files';
import { UserError } from '../host/user-error';

/** Resolves once the data is written, or to false if the reader has gone, as after `| head`. */
export function writeOutput(data: string | Uint8Array): Promise<boolean> {
  // The callback below gets each error; without a listener it would also be thrown.
  if (process.stdout.listenerCount('error') === 0) process.stdout.on('error', () => undefined);
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === 'EPIPE') resolve(!error);
      else reject(new UserError(`Cannot write to standard output: ${systemReason(error)}.`));
    });
  });
}
