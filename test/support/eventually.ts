import { setTimeout as sleep } from 'node:timers/promises';

/** Retries a check until it stops throwing; the last failure is the test's. */
export async function eventually(check, patienceMs = 20_000) {
  for (const giveUp = Date.now() + patienceMs; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > giveUp) throw error;
    }
  }
}
