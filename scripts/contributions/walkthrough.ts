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

export const WALKTHROUGH = {
  id: 'getStarted',
  title: 'MODCOMP III: Get Started',
  description: 'Write, run and look inside programs for a real-time minicomputer of 1972.',
  steps: [
    step(
      'write',
      'Write a program',
      'Start from a template. Rest the mouse on a mnemonic for its effect, bits and time.',
      ['New Program', 'modcomp.newProgram'],
    ),
    step('run', 'Run it', 'The terminal is the console Teletype: it prints, and takes your keys.', [
      'Run the Open File',
      'modcomp.run',
    ]),
    step(
      'debug',
      'Stop inside an interrupt',
      'Put a breakpoint in a handler, look at the levels, and step forward or back.',
      ['Debug the Open File', 'modcomp.debug'],
      'onContext:debugType == modcomp && debugState == stopped',
    ),
    step('machine', 'See the machine', 'Work the control panel, and follow interrupts on a timeline.', [
      'Show the Control Panel',
      'modcomp.showControlPanel',
    ]),
    step('test', 'Test it', 'Write unit tests in assembly, and see which lines and branches they miss.', [
      'Show the Testing View',
      'workbench.view.testing.focus',
    ]),
    step(
      'profile',
      'See where the time goes',
      'Count each microsecond by line, routine and interrupt level.',
      ['Profile the Open File', 'modcomp.profile'],
    ),
    step('build', 'Build for a real machine', 'Make a tape that FILL boots, an object or a memory image.', [
      'Run Build Task',
      'workbench.action.tasks.build',
    ]),
  ],
};
