// The names by which users refer to a controller's drives.

/** `tape` is unit 0 of the controller `tape`, and `tape1` to `tape3` are its others. */
export function unitDrive(
  drive: string,
): { name: 'disc' | 'fixeddisc' | 'tape' | 'fasttape'; unit: number } | undefined {
  const name = (['disc', 'fixeddisc', 'tape', 'fasttape'] as const).find((each) =>
    new RegExp(`^${each}[0-3]?$`).test(drive),
  );
  return name && { name, unit: Number(drive.slice(name.length)) };
}
