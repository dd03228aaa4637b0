/** Binary search: the first index from `low` up to `high` that is not `isBefore`, which holds for all that precede it. */
export function partitionPoint(low: number, high: number, isBefore: (index: number) => boolean): number {
  let [first, end] = [low, high];
  while (first < end) {
    const middle = Math.floor((first + end) / 2);
    if (isBefore(middle)) first = middle + 1;
    else end = middle;
  }
  return first;
}
