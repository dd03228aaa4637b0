// The Get Started walkthrough. Each step has a page of the same name in media/walkthrough.

function step(
  id: string,
  title: string,
  text: string,
  [button, command]: [string, string],
  ...events: string[]
) {
  return {
    id,
    title,
    description: `${text}\n[${button}](command:${command})`,
    media: { markdown: `media/walkthrough/${id}.md` },
    completionEvents: [`onCommand:${command}`, ...events],
  };
}

const page = (name: string) => `command:modcomp.openManual?${encodeURIComponent(JSON.stringify([name]))}`;

export const WALKTHROUGH = {
  id: 'getStarted',
  title: 'MODCOMP III',
  description: 'Write, run and look inside programs for a real-time minicomputer of 1972.',
  steps: [
    step(
      'write',
      'Write a program',
      `Start from a template, or change an example. If the machine is new to you, read the [primer](${page('primer')}) in the [manual](command:modcomp.openManual).`,
      ['New Program', 'modcomp.newProgram'],
    ),
    step(
      'fortran',
      'Or write it in FORTRAN',
      `FORTRAN IV has the same editor, debugger, tests and profile. Choose a FORTRAN template, or follow the [first program](${page('fortran-start')}).`,
      ['New Program', 'modcomp.newProgram'],
    ),
    step(
      'run',
      'Run it',
      'The terminal acts as the console Teletype. It shows what the program prints, and sends it what you type.',
      ['Run the Open File', 'modcomp.run'],
    ),
    step(
      'debug',
      'Stop inside an interrupt',
      'Set a breakpoint in a handler, look at the interrupt levels, and step forward or backward.',
      ['Debug the Open File', 'modcomp.debug'],
      'onContext:debugType == modcomp && debugState == stopped',
    ),
    step('machine', 'See the machine', 'Operate the control panel, and follow interrupts on a timeline.', [
      'Show the Control Panel',
      'modcomp.showControlPanel',
    ]),
    step(
      'test',
      'Test it',
      'Write unit tests in assembly or FORTRAN, and see which lines and branches they miss.',
      ['Show the Testing View', 'workbench.view.testing.focus'],
    ),
    step(
      'profile',
      'See where the time goes',
      'Measure the simulated time of each line, routine and interrupt level.',
      ['Profile the Open File', 'modcomp.profile'],
    ),
    step('build', 'Build for a real machine', 'Make a bootable tape, an object file or a memory image.', [
      'Run Build Task',
      'workbench.action.tasks.build',
    ]),
    step('manual', 'Read the manual', 'The whole manual opens inside the editor, beside your source.', [
      'Open Manual',
      'modcomp.openManual',
    ]),
  ],
};
