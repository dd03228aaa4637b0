// The paper tape punch, device #09: the low byte of each word becomes one frame.
import type { DevicePorts } from './controller';
import { PunchWord } from './device-words';
import { OutputController } from './output-controller';

const FRAME_TIME = Math.round(1e9 / 110);

export class TapePunch extends OutputController {
  constructor(ports: DevicePorts) {
    super(ports, { address: 0x09, statusNames: { [PunchWord.tapeLow]: 'tape low' } }, {});
  }

  protected put(word: number): number {
    this.ports.output.write?.('punch', word & 0xff);
    return FRAME_TIME;
  }
}
