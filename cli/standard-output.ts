import fs from 'node:fs';
import { STANDARD_OUTPUT, systemReason } from '../host/files';
import { UserError } from '../host/user-error';

/** So much fits in any pipe, and is written without Node's stream, which is slow to start. */
let directBytesLeft = 512;

const refusal = (error: unknown) => new UserError(`Cannot write to standard output: ${systemReason(error)}.`);

/** Resolves once the data is written; to false if the reader has gone, as after `| head`, or on `signal`. */
export async function writeOutput(data: string | Uint8Array, signal?: AbortSignal): Promise<boolean> {
  const status = fs.fstatSync(STANDARD_OUTPUT);
  directBytesLeft -= Buffer.byteLength(data);
  const isPipe = process.platform !== 'win32' && (status.isFIFO() || status.isSocket());
  if (!status.isFile() && !(isPipe && directBytesLeft >= 0)) return writeToStream(data, signal);
  try {
    // Node's own stream for a file takes a write that was cut short by a full disk for a whole one.
    fs.writeFileSync(STANDARD_OUTPUT, data);
    return true;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE') return false;
    if (code !== 'EAGAIN') throw refusal(error);
    // Someone else has filled the pipe.
    directBytesLeft = -1;
    return writeToStream(data, signal);
  }
}

/** Standard output for a command that has files to write too: a failure is kept until they have been written. */
export class DeferringOutput {
  private failure?: UserError;

  /** Resolves to false if the data was not written. */
  readonly write = async (data: string | Uint8Array, signal?: AbortSignal): Promise<boolean> => {
    try {
      return !this.failure && (await writeOutput(data, signal));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.failure = error;
      return false;
    }
  };

  readonly throwFailure = (): void => {
    if (this.failure) throw this.failure;
  };
}

function writeToStream(data: string | Uint8Array, signal?: AbortSignal): Promise<boolean> {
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
      else reject(refusal(error));
    });
    if (signal?.aborted) giveUp();
  });
}
