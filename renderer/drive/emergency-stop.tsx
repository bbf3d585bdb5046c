import { OctagonX } from 'lucide-react';
import type { ReactElement } from 'react';
import { send } from '../station/socket';
import { isLive, useStation } from '../station/store';

/** It only ever stops: releasing is another button, elsewhere, so that a second press cannot undo the first. */
export function EmergencyStop(): ReactElement | undefined {
  const stop = (): void => send({ type: 'emergency-stop' });
  if (!useStation(isLive)) return undefined;
  // A second finger makes no click while the first is on the touch stick, so the stop acts as it is pressed.
  return (
    <button
      type="button"
      className="emergency-stop"
      aria-label="Emergency stop, Space"
      onPointerDown={stop}
      onClick={({ detail }) => detail === 0 && stop()}
    >
      <OctagonX size={18} />
      Stop <kbd>Space</kbd>
    </button>
  );
}
