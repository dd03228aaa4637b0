import { messageOf, UserError } from './user-error';

/** Does every action, whichever of them fail, and then throws one error that tells of all the failures. */
export function attemptAll(actions: Iterable<() => void>): void {
  const failures: unknown[] = [];
  for (const action of actions) {
    try {
      action();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length === 0) return;
  const message = failures.map(messageOf).join(' ');
  throw failures.every((failure) => failure instanceof UserError)
    ? new UserError(message)
    : new Error(message);
}
