// The paper tape punch, device #09: the low byte of each word becomes one frame.
import type { DevicePorts } from './controller';
import { OutputController } from './output-controller';

const FRAME_TIME = Math.round(1e9 / 110);

export class TapePunch extends OutputController {
  constructor(ports: DevicePorts) {
    super(ports, { address: 0x09 }, {});
  }

  protected put(word: number): number {
    this.ports.output.write?.('punch', word & 0xff);
    return FRAME_TIME;
  }
}
