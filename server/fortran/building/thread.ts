// Runs jobs one after another on a second thread, since a large program takes seconds to build. The thread loads the
// server's own bundle, in which this module then waits for jobs.
import { once } from 'node:events';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { JOBS } from './jobs';

type Jobs = typeof JOBS;

const ROLE = 'modcomp builder';

if (workerData === ROLE)
  parentPort?.on('message', ({ name, input }: { name: keyof Jobs; input: never }) => {
    parentPort?.postMessage(JOBS[name](input));
  });

export class BuildThread {
  private worker?: Worker;
  private last: Promise<unknown> = Promise.resolve();

  /** Gives nothing if the job is no longer wanted when its turn comes. */
  run<Name extends keyof Jobs>(
    name: Name,
    input: Parameters<Jobs[Name]>[0],
    isWanted: () => boolean,
  ): Promise<ReturnType<Jobs[Name]> | undefined> {
    const result = this.last.then(async () => {
      if (!isWanted()) return undefined;
      const worker = (this.worker ??= new Worker(__filename, { workerData: ROLE }));
      worker.postMessage({ name, input });
      const [answer] = (await once(worker, 'message')) as [ReturnType<Jobs[Name]>];
      worker.unref();
      return answer;
    });
    // An error has ended the thread, so the next job starts another.
    this.last = result.catch(() => (this.worker = undefined));
    return result;
  }
}
