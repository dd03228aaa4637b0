// @ts-check
// Reports the slow steps of setting up. It is used before any dependency is installed, so it is plain
// JavaScript. It writes to standard error, because scripts read the standard output of `npm pack`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { clearInterval, setInterval } from 'node:timers';

/**
 * Announces some work and counts the seconds until it ends: on one line at a terminal, and otherwise on a
 * new line every ten seconds.
 * @template T
 * @param {string} title
 * @param {() => Promise<T>} work
 * @returns {Promise<T>}
 */
export async function step(title, work) {
  const { stderr } = process;
  const started = Date.now();
  const seconds = () => `${Math.round((Date.now() - started) / 1000)} s`;
  /** @param {string} status */
  const show = (status) => stderr.write(stderr.isTTY ? `\r${title}... ${status}` : `${title}... ${status}\n`);
  show('');
  const ticker = setInterval(() => show(seconds()), stderr.isTTY ? 1000 : 10_000);
  try {
    const result = await work();
    show(`done in ${seconds()}`);
    return result;
  } catch (error) {
    show(`failed after ${seconds()}`);
    throw error;
  } finally {
    clearInterval(ticker);
    if (stderr.isTTY) stderr.write('\n');
  }
}

/**
 * Runs a program and returns its standard output. All that it printed is in the error if it fails.
 * @param {string} program
 * @param {string[]} words
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<string>}
 */
export async function runQuietly(program, words, options = {}) {
  const child = spawn(program, words, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let errors = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (output += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (errors += text));
  const [status, signal] = await once(child, 'close');
  if (status === 0) return output;
  const outcome = signal ? `was stopped by ${signal}` : 'failed';
  throw new Error(`${[program, ...words].join(' ')} ${outcome}.\n${output}${errors}`);
}
