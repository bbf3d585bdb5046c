import { useEffect, useState, type ReactElement } from 'react';
import { PAD_ACTIONS, type PadAction, type PadControl } from '../preferences/schema';
import { prefer, usePreferences } from '../preferences/store';
import { bindingsFor, pressure, rebind, type Pad } from './bindings';
import { ControlCapture } from './capture';
import { readPad } from './device';

const POLL_MS = 30;

const NAMES: Record<PadAction, string> = {
  forward: 'Forward',
  reverse: 'Reverse',
  left: 'Turn left',
  right: 'Turn right',
  deadman: 'Deadman',
  override: 'Override',
  stop: 'Emergency stop',
  faster: 'Faster',
  slower: 'Slower',
  look: 'Look',
  feel: 'Feel the way',
  goal: 'Go there',
  cancel: 'Cancel goal',
  goBack: 'Go back',
  steeringHelp: 'Steering help',
  arm: 'Attest and arm',
  startArea: 'Lane or circle',
};

/** Each action with its control and live travel. Binding one, or all in turn, waits for the user to move a control. */
export function BindingList({ pad }: { pad: Pad }): ReactElement {
  const saved = usePreferences((preferences) => preferences.pads);
  const bindings = bindingsFor(pad, saved);
  const [queue, setQueue] = useState<readonly PadAction[]>([]);
  const waiting = queue.at(0);

  useEffect(() => waiting && awaitBinding(waiting, () => setQueue((rest) => rest.slice(1))), [waiting, pad.id]);

  const forget = (): void =>
    prefer({ pads: Object.fromEntries(Object.entries(saved).filter(([id]) => id !== pad.id)) });
  const prompt = bindings.deadman
    ? 'Move a control to see it respond.'
    : 'This gamepad cannot drive until it is bound.';
  return (
    <>
      <p role="status" className={waiting ? 'prompt' : 'muted'}>
        {waiting ? `${NAMES[waiting]}: push the control all the way, then let go.` : prompt}
      </p>
      <ul className="bindings">
        {PAD_ACTIONS.map((action) => {
          const control = action === waiting ? 'Waiting…' : describe(bindings[action]);
          return (
            <li key={action} aria-current={action === waiting}>
              <span>{NAMES[action]}</span>
              <progress aria-label={NAMES[action]} value={pressure(pad, bindings[action])} />
              <button type="button" aria-label={`Bind ${NAMES[action]}: ${control}`} onClick={() => setQueue([action])}>
                {control}
              </button>
            </li>
          );
        })}
      </ul>
      <div className="row">
        <button type="button" onClick={() => setQueue(waiting ? queue.slice(1) : PAD_ACTIONS)}>
          {waiting ? 'Skip' : 'Bind all in turn'}
        </button>
        <button type="button" disabled={!Object.hasOwn(saved, pad.id)} onClick={forget}>
          Reset
        </button>
      </div>
    </>
  );
}

function describe(control: PadControl | undefined): string {
  if (!control) return 'Not bound';
  if (control.source === 'buttons') return `Button ${control.index}`;
  return control.rest === 0 ? `Axis ${control.index} ${control.full > 0 ? '+' : '−'}` : `Trigger ${control.index}`;
}

/** Returns the function that gives up waiting. */
function awaitBinding(action: PadAction, done: () => void): () => void {
  const first = readPad();
  const capture = first && new ControlCapture(first);
  const timer = setInterval(() => {
    const pad = readPad();
    const control = pad && capture?.observe(pad, performance.now());
    if (!pad || !control) return;
    clearInterval(timer);
    const { pads } = usePreferences.getState();
    prefer({ pads: { ...pads, [pad.id]: rebind(bindingsFor(pad, pads), action, control) } });
    done();
  }, POLL_MS);
  return () => clearInterval(timer);
}
