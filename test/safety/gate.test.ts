import { describe, expect, it } from 'vitest';
import { checkGate, release, SHUT_GATE } from '../../src/safety/gate';

const pushed = { linear: 0.5, angular: 0, deadman: true, override: false };
const neutral = { ...pushed, linear: 0 };
const well = {
  armed: true,
  emergencyStop: false,
  linkUp: true,
  poseJumped: false,
  trackingLost: false,
  odometryAge: 0.29,
  depthAge: 0.99,
  inputAge: 0.29,
  stick: pushed,
};

/** Why the gate is shut at each of a series of moments, a second apart. */
function reasons(...moments) {
  let state = SHUT_GATE;
  return moments.map((changes, time) => {
    const checked = checkGate(state, { ...well, ...changes }, time);
    state = checked.state;
    return checked.shut ?? 'open';
  });
}

describe('the command gate', () => {
  it.each([
    ['disarmed', { armed: false }],
    ['emergency-stop', { emergencyStop: true }],
    ['link-lost', { linkUp: false }],
    ['pose-jump', { poseJumped: true }],
    ['tracking-lost', { trackingLost: true }],
    ['stale-odometry', { odometryAge: 0.3 }],
    ['stale-odometry', { odometryAge: NaN }],
    ['stale-odometry', { odometryAge: 0.3, linkDelay: 0.3 }],
    ['stale-odometry', { odometryAge: 0.55, linkDelay: 5 }],
    ['stale-depth', { depthAge: 1 }],
    ['stale-input', { inputAge: 0.3 }],
  ])('shuts for %s, and opens again only through neutral', (reason, fault) => {
    const seen = reasons({ stick: neutral }, {}, fault, {}, { stick: neutral }, {});
    expect(seen).toEqual(['open', 'open', reason, 'not-neutral', 'open', 'open']);
  });

  it('does not count a neutral made during the fault', () => {
    expect(reasons({ stick: neutral }, { linkUp: false, stick: neutral }, {}).at(-1)).toBe('not-neutral');
  });

  it('stays open for odometry that is only as old as a slow link makes it', () => {
    expect(reasons({ stick: neutral }, { odometryAge: 0.42, linkDelay: 0.5 })).toEqual(['open', 'open']);
  });

  it('needs the deadman', () => {
    expect(reasons({ stick: neutral }, { stick: { ...pushed, deadman: false } }, {})).toEqual([
      'open',
      'no-deadman',
      'open',
    ]);
  });

  it('does not start on a stick that was pushed all along', () => {
    expect(reasons({ linkUp: false }, {}, {})).toEqual(['link-lost', 'not-neutral', 'not-neutral']);
  });

  it('takes an input that is silent at the start, or falls silent at rest, as let go', () => {
    const silent = { stick: undefined, inputAge: Infinity };
    expect(reasons(silent, silent, {}).at(-1)).toBe('open');
    expect(reasons({ stick: neutral }, { stick: neutral, inputAge: 5 }, {}).at(-1)).toBe('open');
  });

  it('takes an input that stays silent at rest after a fault as let go, but not one lost while pushed', () => {
    const afterFault = (stick) => {
      const silent = { stick, inputAge: 5 };
      return reasons({ stick: neutral }, { ...silent, depthAge: 2 }, silent, silent, {}).at(-1);
    };
    expect([afterFault(neutral), afterFault(pushed)]).toEqual(['open', 'not-neutral']);
  });

  function published(moments) {
    let state = SHUT_GATE;
    return moments.map(([time, linear, linkUp = true]) => {
      const released = release(state, { linear, angular: 0 }, linkUp, time);
      state = released.state;
      return released.publish;
    });
  }

  it('sends zeros for a second after motion and is otherwise silent', () => {
    expect(
      published([
        [0, 0],
        [1, 0.5],
        [1.1, 0],
        [1.99, 0],
        [2.01, 0],
      ]),
    ).toEqual([false, true, true, true, false]);
  });

  it('sends nothing while the link is down, and the zeros when it returns', () => {
    const moments = [
      [0, 0.5],
      [0.5, 0, false],
      [1.2, 0, false],
      [2, 0, false],
      [2.5, 0],
      [3.1, 0],
    ];
    expect(published(moments)).toEqual([true, false, false, false, true, false]);
  });
});
