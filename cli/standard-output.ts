import { systemReason } from '../host/files';
import { UserError } from '../host/user-error';

/** Resolves once the data is written; to false if the reader has gone, as after `| head`, or on `signal`. */
export function writeOutput(data: string | Uint8Array, signal?: AbortSignal): Promise<boolean> {
  // The callback below gets each error; without a listener it would also be thrown.
  if (process.stdout.listenerCount('error') === 0) process.stdout.on('error', () => undefined);
  return new Promise((resolve, reject) => {
    const giveUp = () => {
      resolve(false);
    };
    signal?.addEventListener('abort', giveUp);
    process.stdout.write(data, (error?: NodeJS.ErrnoException | null) => {
      signal?.removeEventListener('abort', giveUp);
      if (!error || error.code === 'EPIPE') resolve(!error);
      else reject(new UserError(`Cannot write to standard output: ${systemReason(error)}.`));
    });
    if (signal?.aborted) giveUp();
  });
}
