import { CircleCheck, CirclePause, OctagonX, ShieldOff, TriangleAlert, type LucideIcon } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { useDevice } from '../input/device';
import { HoldButton } from '../input/hold-button';
import { useHeldButtons } from '../input/pilot';
import { send } from '../station/socket';
import { useStation } from '../station/store';
import { openDialog, useUi } from '../ui/store';
import { Arming } from './arming';
import { guide, type Guidance } from './guidance';
import { SpeedMeters } from './speed-meters';

const ICONS: Record<Guidance['tone'], LucideIcon> = {
  idle: CirclePause,
  clear: CircleCheck,
  slowed: TriangleAlert,
  stopped: OctagonX,
  override: ShieldOff,
};

/** A new button waits this long, because a finger may already be on its way to the one that stood there. */
const SETTLE_MS = 400;

/** The filter's state, its reason and the next step. */
export function Banner(): ReactElement {
  const device = useDevice();
  const startArea = useUi((ui) => ui.startArea);
  const { tone, state, reason, advice, action, offersLook, offersFeel } = useStation(
    useShallow((station) => guide(station, device, startArea)),
  );
  const screen = useUi((ui) => ui.screen);
  // An offer ends when the rover moves, but its button must stay under the finger that holds it.
  const held = useHeldButtons();
  const Icon = ICONS[tone];
  return (
    <section className="banner" data-tone={tone} aria-label="Safety filter">
      <div className="verdict" role="status">
        <strong className="state">
          <Icon size={28} />
          {state}
        </strong>
        <div className="why">
          <p className="reason">{reason}</p>
          {advice && (
            <p className="advice" title={advice}>
              {advice}
            </p>
          )}
        </div>
      </div>
      <div className="offers">
        {screen === 'drive' && (offersLook || held.look) && <HoldButton what="look" className="suggested" />}
        {screen === 'drive' && (offersFeel || held.feel) && <HoldButton what="feel" className="suggested" />}
        {/* Keyed, so that a second Enter never lands on a different action. */}
        {action && !(action === 'set-up' && screen === 'setup') && <Action key={action} action={action} />}
      </div>
      <SpeedMeters />
    </section>
  );
}

function Action({ action }: { action: NonNullable<Guidance['action']> }): ReactElement {
  const requested = useStation(({ status }) => status?.control.requested);
  const [isSettled, setSettled] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(true), SETTLE_MS);
    return () => clearTimeout(timer);
  }, []);
  if (action === 'arm') return <Arming />;
  const buttons: Record<typeof action, [label: string, act: () => void]> = {
    attest: ['Attest…', () => openDialog('attest')],
    'trust-lidar': ['Trust the lidar…', () => openDialog('lidar')],
    'release-stop': ['Release the stop', () => send({ type: 'release-emergency-stop' })],
    'take-controls': [
      requested ? 'Waiting for the driver…' : 'Ask for the controls',
      () => send({ type: 'control', action: 'request' }),
    ],
    'set-up': ['Check the rover', () => useUi.setState({ screen: 'setup' })],
  };
  const [label, act] = buttons[action];
  // The second click of a double click is not a decision about the button that has replaced the first.
  return (
    <button type="button" className="suggested" disabled={!isSettled} onClick={({ detail }) => detail < 2 && act()}>
      {label}
    </button>
  );
}
