// A communications line on a TCP port, for one caller at a time.
import { once } from 'node:events';
import type net from 'node:net';
import type { Machine } from '../../core/system/machine';
import { systemReason } from '../files';
import { UserError } from '../user-error';

/** Each direction holds at most this much for a side that is not keeping up. */
const MOST_WAITING_BYTES = 64 * 1024;

/** A caller that has finished sending is hung up on after this long without an answer. */
const QUIET_MS = 2000;

export class TcpLine {
  private readonly host: string;
  private readonly port: number;
  private server?: net.Server;
  private socket?: net.Socket;
  private readonly unsent: number[] = [];

  /** `address` is `tcp:PORT`, which is on loopback, or `tcp:HOST:PORT`. */
  constructor(
    readonly line: number,
    address: string,
  ) {
    const [, host = '127.0.0.1', port] = /^tcp:(?:\[?(.+?)\]?:)?(\d{1,5})$/.exec(address) ?? [];
    this.host = host;
    this.port = Number(port);
    if (!(this.port <= 0xffff))
      throw new UserError(`Write the port of line${line} as tcp:PORT or tcp:HOST:PORT, not ${address}.`);
  }

  /** Resolves to where it listens. */
  async open(machine: Machine): Promise<string> {
    const { line } = this;
    // Few runs have a port, and loading this would slow the start of all.
    const { createServer } = await import('node:net');
    const server = (this.server = createServer({ allowHalfOpen: true }));
    server.on('connection', (socket) => {
      socket.on('error', () => socket.destroy());
      if (this.socket && !this.socket.readableEnded) {
        socket.destroy();
        return;
      }
      this.socket?.end();
      this.socket = socket.setNoDelay();
      socket.on('end', () => socket.setTimeout(QUIET_MS, () => socket.end()));
      socket.on('close', () => {
        if (this.socket === socket) this.socket = undefined;
      });
      socket.on('data', (codes) => {
        machine.apply({ kind: 'line', line, codes });
        socket.pause();
      });
    });
    try {
      await once(server.listen(this.port, this.host), 'listening');
    } catch (error) {
      throw new UserError(`line${line} cannot listen on ${this.host}:${this.port}: ${systemReason(error)}.`);
    }
    return `${this.host}:${(server.address() as net.AddressInfo).port}`;
  }

  /** With no caller, what is sent is lost, as on a line with no terminal. */
  send(byte: number): void {
    if (this.socket && this.socket.writableLength + this.unsent.length < MOST_WAITING_BYTES)
      this.unsent.push(byte);
  }

  flush(machine: Machine): void {
    const bytes = Uint8Array.from(this.unsent.splice(0));
    if (bytes.length > 0 && this.socket?.writable) this.socket.write(bytes);
    if (machine.peripherals.backlogOf(this.line) < MOST_WAITING_BYTES) this.socket?.resume();
  }

  close(): void {
    this.server?.close();
    this.socket?.end().unref();
  }
}
