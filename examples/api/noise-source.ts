// A custom device at address #30: a shift register that gives a new word every millisecond. Give it to
// `new Machine({ devices: [(ports) => new NoiseSource(ports)] })`. From the standard controller it gets
// commands, status, interrupts, overrun, DMP and snapshots.
import { Controller, type DevicePorts } from 'modcomp';

const PERIOD = 1_000_000;
const TAPS = 0xb400;

export class NoiseSource extends Controller<{ register: number }> {
  constructor(ports: DevicePorts) {
    super(ports, { address: 0x30, name: 'Noise source', channel: 7 }, { register: 1 });
  }

  protected initiate(): void {
    this.timer.at(this.now + PERIOD);
  }

  protected tick(): void {
    const { state } = this;
    state.register = (state.register >> 1) ^ (state.register & 1 ? TAPS : 0);
    this.deliver(state.register);
    if (state.stopping) this.finish();
    else this.timer.at(this.now + PERIOD);
  }
}
