import type { MakeAddOn } from './add-on';
import { deckEndings } from './batch/add-on';
import { executiveAddOn } from './executive/add-on';
import { fortranEndings } from './languages/fortran/endings';
import { mistakes } from './mistakes';
import { assertionChecking } from './testing/assertion-checking';
import { profiling } from './testing/profiling';
import { Views } from './views/add-on';

export const ADD_ONS: readonly MakeAddOn[] = [
  (context) => new Views(context),
  executiveAddOn,
  assertionChecking,
  mistakes,
  fortranEndings,
  deckEndings,
  profiling,
];
