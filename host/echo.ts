// What a terminal shows of the console. The machine does not echo keys, so the terminal does.

/** Text less the control characters that a Teletype ignores, which could otherwise drive the terminal. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[^\x07-\x0a\x0d\x20-\x7e]/g, '');
}

export function echoOf(keys: string): string {
  return printable(keys).replace(/\r\n?|\n/g, '\r\n');
}
