// Assembles and runs each program of the introductory pages, and checks the result that is stated under it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp, useScratch } from '../support/command';

/** Every code block but the JSON ones, with its heading and the paragraph after it. */
function programsOf(page) {
  const text = fs.readFileSync(`docs/${page}.md`, 'utf8');
  return [...text.matchAll(/^```([\w-]*)\n(.*?)^```\n\n(.*?)\n\n/gms)]
    .filter(([, language]) => language !== 'json')
    .map(({ 1: language, 2: source, 3: paragraph, index }) => ({
      name: language === 'modcomp-fortran' ? 'program.mcfor' : 'program.mcasm',
      heading: text
        .slice(0, index)
        .match(/(?<=^#+ ).*/gm)
        .at(-1),
      source,
      paragraph,
    }));
}

/** Reads a paragraph such as "**Result:** it prints `1` and `2` and R5 is 6 after 0.5 seconds." */
function statedIn(paragraph) {
  const claim =
    /it prints|`(?<line>[^`]+)`|R(?<register>\d+) is (?<value>\d+)|after (?<seconds>[\d.]+) seconds/g;
  assert.match(paragraph.replace(claim, ''), /^\*\*Result:\*\*( |,|and)+\.$/, 'A claim cannot be checked.');
  const claims = [...paragraph.matchAll(claim)].map(({ groups }) => groups);
  return {
    lines: claims.flatMap(({ line }) => line ?? []),
    registers: claims.filter(({ register }) => register),
    seconds: claims.find(({ seconds }) => seconds)?.seconds,
  };
}

for (const [page, count] of Object.entries({ primer: 7, 'getting-started': 4, 'fortran-start': 2 })) {
  describe(`the programs of docs/${page}.md`, () => {
    const scratch = useScratch();
    const programs = programsOf(page);

    it('are all found', () => assert.equal(programs.length, count));

    for (const { heading, name, source, paragraph } of programs) {
      it(heading, () => {
        const { lines, registers, seconds } = statedIn(paragraph);
        const file = scratch(name, source);
        const assembled = modcomp(['asm', '--warnings', file, '-o', scratch('image')]);
        assert.deepEqual([assembled.status, assembled.stderr], [0, '']);

        const { status, stdout, stderr } = modcomp(['run', file, '--state', scratch('state')]);
        assert.deepEqual([status, stderr], [0, '']);
        assert.equal(stdout.trimEnd(), lines.join('\r\n'));
        const state = JSON.parse(fs.readFileSync(scratch('state'), 'utf8'));
        for (const { register, value } of registers) assert.equal(state.registers[register], Number(value));
        if (seconds === undefined) return;
        // To as many decimals as the page gives.
        const decimals = seconds.split('.')[1]?.length ?? 0;
        assert.equal((state.nanoseconds / 1e9).toFixed(decimals), seconds);
      });
    }
  });
}
