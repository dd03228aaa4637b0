// A span in words, for the timeline and for its export.
import type { AddressNames } from '../../debug-info/address-names';
import { deviceName } from '../../isa/assignments';
import { durationText, hex } from '../../isa/numbers';
import { type DescribedSpan, type Span, SPAN_KINDS } from './spans';

export function describeSpan(span: Span, names?: AddressNames): DescribedSpan {
  const { entry, transfer, kind } = span;
  const place = (address: number) => names?.labelOf(address) ?? hex(address);
  if (transfer) {
    const words = `${transfer.words} ${transfer.words === 1 ? 'word' : 'words'}`;
    const name = `${words} ${transfer.toMemory ? 'to' : 'from'} ${place(transfer.address)}`;
    return { ...span, name, detail: name };
  }
  if (span.latency !== undefined) {
    const detail = `It started ${durationText(span.latency)} after the request that ended its wait`;
    return { ...span, name: SPAN_KINDS[kind], detail };
  }
  if (!entry) return { ...span, name: SPAN_KINDS[kind], detail: '' };
  const { handler, device, returnAddress, latency } = entry;
  const caller = device === 0 ? '' : ` for ${deviceName(device) ?? `device ${hex(device, 2)}`}`;
  return {
    ...span,
    name: place(handler),
    detail: `${place(handler)}${caller} cut in at ${place(returnAddress)}, ${durationText(latency)} after the request`,
  };
}
