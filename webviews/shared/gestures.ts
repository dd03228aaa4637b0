// Zooming by the wheel and panning by dragging, for charts and pictures.

export interface Gestures {
  /** A factor above 1 shows more. */
  zoom(factor: number, at: MouseEvent): void;
  /** The content has been pulled this many pixels. */
  pan(across: number, down: number): void;
  click?(at: MouseEvent): void;
}

/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;
const WHEEL_PIXELS_TO_DOUBLE = 120;

export function onGestures(element: HTMLElement, gestures: Gestures): void {
  let held: { last: PointerEvent; isDragging: boolean } | undefined;
  element.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const { deltaX, deltaY, shiftKey } = event;
      if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) gestures.pan(-(deltaX || deltaY), 0);
      else gestures.zoom(2 ** (deltaY / WHEEL_PIXELS_TO_DOUBLE), event);
    },
    { passive: false },
  );
  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    held = { last: event, isDragging: false };
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener('pointermove', (event) => {
    if (!held) return;
    const [across, down] = [event.clientX - held.last.clientX, event.clientY - held.last.clientY];
    if (!held.isDragging && Math.hypot(across, down) < DRAG_PIXELS) return;
    held = { last: event, isDragging: true };
    gestures.pan(across, down);
  });
  element.addEventListener('pointerup', (event) => {
    if (held?.isDragging === false) gestures.click?.(event);
  });
  element.addEventListener('lostpointercapture', () => (held = undefined));
}
