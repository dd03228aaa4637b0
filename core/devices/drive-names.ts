// The names by which users refer to a controller's drives.

const CONTROLLERS = ['disc', 'fixeddisc', 'tape', 'fasttape'] as const;

const UNITS = new Map(
  CONTROLLERS.flatMap((name) =>
    ['', '0', '1', '2', '3'].map((digit) => [name + digit, { name, unit: Number(digit) }] as const),
  ),
);

/** `tape` is unit 0 of the controller `tape`, and `tape1` to `tape3` are its others. */
export const unitDrive = (drive: string) => UNITS.get(drive);
