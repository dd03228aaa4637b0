// The manifest's `contributes`, gathered from one file for each part of the product.
import { isRecord } from '../../host/json';
import { BATCH } from './batch';
import { DEBUGGING } from './debugging';
import { EDITING } from './editing';
import { FORTRAN_EDITING } from './fortran';
import { TESTING } from './testing';
import { VIEWS } from './views';

/** Lists are joined, and objects merged key by key. */
function merge(first: unknown, second: unknown): unknown {
  if (Array.isArray(first) && Array.isArray(second)) return [first, second].flat() as unknown[];
  if (!isRecord(first) || !isRecord(second)) return second ?? first;
  const keys = Object.keys({ ...first, ...second });
  return Object.fromEntries(keys.map((key) => [key, merge(first[key], second[key])]));
}

export const CONTRIBUTIONS = [EDITING, DEBUGGING, FORTRAN_EDITING, BATCH, TESTING, VIEWS].reduce<unknown>(
  merge,
  {},
);
