/** A reader of the messages that has gone away must not end the run before its media are saved. */
export function printMessage(text: string): void {
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => undefined);
  console.error(text);
}
