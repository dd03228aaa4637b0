import assert from 'node:assert/strict';
import { parseStimulus } from '../../host/media/stimulus';

describe('stimulus files', () => {
  const EXPECTED = [
    { time: 500_000_000, input: { kind: 'analog', subsystem: 'analog', channel: 3, volts: -1.25 } },
    { time: 2_000_000_000, input: { kind: 'panel', action: { set: 'data', value: 255 } } },
  ];
  for (const [form, text] of Object.entries({
    plain: 'time,signal,channel,value\n0.5,analog,3,-1.25\n2,switches,,#FF\n',
    'without a header, out of order': '2,switches,,255\n.5,analog,3,-1.25',
    'with comments, blanks and mixed line ends':
      '# note, "odd\r\n\r\n 0.5 , Analog , 3 , -1.25 \r,,,\n2,switches,,0xFF',
    'from a European spreadsheet':
      'sep=;\nRun 4;;;\n"Time";"Signal";"Channel";"Value"\n0,5;analog;3;-1,25\n2;switches;;255',
    'with decimal commas and no header': '0,5;analog;3;-1,25\n2;switches;;255',
    'with tabs, other columns and another order':
      'signal\tnote\tvalue\tchannel\ttime\nanalog\tup, a bit\t-1.25\t3.0\t5E-1\nswitches\t\t255\t\t2',
  })) {
    it(`read ${form}`, () => assert.deepEqual(parseStimulus(text), EXPECTED));
  }

  it('refuse a bad line by number and cause', () => {
    for (const [line, message] of [
      ['soon,analog,0,1', /line 2: the time must be 0 to 9000000 seconds, but it is "soon"/],
      ['-1,analog,0,1', /the time must be/],
      ['#N/A,analog,0,1', /the time must be/],
      ['1,smoke,0,1', /the signal must be one of analog, widerange/],
      ['1,analog,128,1', /the channel must be 0 to 127 for analog/],
      ['1,analog,0', /the value must be a number of volts, but it is empty/],
      ['1,analog,0,1,5', /more cells than time, signal, channel, value/],
      ['1,digital,0,70000', /the value must be a word/],
      ['1,power,,maybe', /1 \(on\) or 0 \(off\)/],
      ['1,"analog,0,1', /line 2: a cell's quotes/],
    ]) {
      assert.throws(() => parseStimulus(`0,console\n${line}`), message);
    }
  });
});
