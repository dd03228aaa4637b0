// What the manifest declares for FORTRAN.
import { FORTRAN } from '../../extension/identifiers';

const IN_FORTRAN = `resourceLangId == ${FORTRAN}`;
const LAUNCHES = ['modcomp.debug', 'modcomp.run'];

export const FORTRAN_EDITING = {
  languages: [
    {
      id: FORTRAN,
      aliases: ['MODCOMP FORTRAN'],
      // Other extensions own the usual endings.
      extensions: ['.mcfor'],
      icon: { light: './media/source.svg', dark: './media/source.svg' },
    },
  ],
  breakpoints: [{ language: FORTRAN }],
  menus: {
    'editor/title/run': LAUNCHES.map((command, place) => ({
      command,
      when: IN_FORTRAN,
      group: `navigation@${place + 1}`,
    })),
    commandPalette: LAUNCHES.map((command) => ({ command, when: IN_FORTRAN })),
  },
};
