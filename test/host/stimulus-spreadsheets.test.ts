import assert from 'node:assert/strict';
import { parseStimulus } from '../../host/media/stimulus';

describe('stimulus files from spreadsheets', () => {
  const EXPECTED = [
    { time: 0, input: { kind: 'analog', subsystem: 'analog', channel: 0, volts: 2.5 } },
    { time: 150_000_000, input: { kind: 'panel', action: { set: 'run', on: false } } },
  ];
  const HEADER = 'time,signal,channel,value\n';
  const BODY = '0,analog,0,2.5\n0.15,halt,,\n';
  for (const [form, text] of Object.entries({
    'a first column and semicolons':
      'note;time;signal;channel;value\nstart;0;analog;0;2,5\nend;0,15;halt;;\n',
    'a first column and tabs': '\ttime\tsignal\tchannel\tvalue\n1\t0\tanalog\t0\t2,5\n2, last\t0,15\thalt\n',
    'a first column of numbered notes': `#,${HEADER}"# 1, on",0,analog,0,2.5\n#2,0.15,halt`,
    'quoted comments': `"# Ramp, then ""stop""",,,\n${HEADER}#,,,\n"# One,\ntwo",,,\n${BODY}`,
    'a comment in a time column that has moved': `n,${HEADER}1,# Start,,,\n2,0,analog,0,2.5\n3,0.15,halt`,
    'units in the header': `Time (s),Signal,Channel,Value [V]\n${BODY}`,
    'other units': 'time_ms;signal;channel;value (mV)\n0;analog;0;2500\n150;halt',
    microseconds: 'Time [µs],signal,channel,value\n0,analog,0,2.5\n150000,halt',
    'titles of several cells': `Power\nAuthor:,Test rig,,\n\n${HEADER}${BODY}`,
    'a header on each page': `${HEADER}0,analog,0,2.5\n${HEADER}0.15,halt`,
    'decimal commas in quotes': `${HEADER}0,analog,0,"2,5"\n"0,15",halt,,`,
    'three decimals': '0,000;analog;0;2,500\n0,150;halt',
    'a separator line and no header': 'sep=;\n0;analog;0;2,5\n0,15;halt',
    'blanks around quotes': '0, "analog" , 0,\t"2.5" \n "0.15", "halt" ',
    'a note of two lines': 'time,signal,channel,value,note\n0,analog,0,2.5,"a;b\nc,d"\n0.15,halt',
  })) {
    it(`are read with ${form}`, () => assert.deepEqual(parseStimulus(text), EXPECTED));
  }

  it('blame the header for a missing column or an unknown unit', () => {
    for (const [text, message] of [
      ['time,signal,value\n0,analog,2.5', /line 1: the header has no channel column/],
      ['Run 4\nnote;time;signal\nx;0;halt', /line 2: the header has no channel or value column/],
      ['Zeit\tSignal\tKanal\tWert\n0\thalt', /line 1: the header has no time or channel or value column/],
      ['time (days),signal,channel,value\n0,halt', /line 1: the header gives the time the unit "days"/],
      ['time,signal,channel,value (hex)\n0,switches,,10', /the value the unit "hex"/],
      ['start;0;analog;0;2,5', /line 1: the signal is in column 3\. Add a header/],
    ])
      assert.throws(() => parseStimulus(text), message);
  });

  it('count the lines within a cell, and do not take an overflowing cell for a comment', () => {
    assert.throws(() => parseStimulus(`"# a\nb"\n${HEADER}\n####,halt,,`), /line 5: the time must be/);
  });

  it('refuse a whole number with a thousands separator', () => {
    for (const text of [
      '0\tswitches\t\t1,000\n0.001\thalt',
      '0;switches;;1,000',
      '0,switches,,"1,000"',
      '0;parity;1,000',
      '0;switches;;1 000',
      '0;switches;;1,000.00',
    ])
      assert.throws(() => parseStimulus(text, assert.fail), /line 1: .*thousands separator/);
  });

  it('never read a thousand as 1 in silence', () => {
    for (const text of [
      '1,000;halt',
      '1,000\thalt',
      '1.000;halt',
      '0;analog;0;1,000',
      '0,5;switches;;1.000',
      '0,5;switches;;1,000',
      '0,parity,1,000',
      'time,signal,channel,value,note\n0,switches,,1,000',
    ]) {
      const warnings = [];
      parseStimulus(text, (message) => warnings.push(message));
      assert.match(
        warnings.join(),
        /may have a thousands separator\. Write 1000 or 1\. It was read as 1$/,
        text,
      );
      assert.throws(() => parseStimulus(text), /thousands separator/);
    }
  });

  it('read three decimals where the file shows its decimal mark', () => {
    for (const text of ['1.000,halt', '1.000\thalt', '1,000;halt\n2,5;halt', '1.000;halt\n2.5;halt'])
      assert.equal(parseStimulus(text)[0].time, 1e9);
  });
});
