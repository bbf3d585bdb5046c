import { expect, test } from 'vitest';
import { Assistant, startAssist } from '../../src/assist/assistant';
import { assistSettings } from '../../src/station/profile/settings';
import { AHEAD, profileWith, REST } from './support';

const OPEN = { clearance: () => 2, nearestBlocker: (x, y) => ({ kind: 'obstacle', x, y }) };
const routeTo = (x, y) => Array.from({ length: 31 }, (_, i) => [(x * i) / 30, (y * i) / 30]);

/** An assistant on open ground, with a route to a goal straight ahead. */
function underWay() {
  const assistant = new Assistant(assistSettings(profileWith()), startAssist(false));
  const ask = () => assistant.request(0, () => []).id;
  assistant.goTo({ x: 3, y: 0 });
  const id = ask();
  assistant.adopt({ id, route: routeTo(3, 0) });
  const motion = { measured: REST, inFlight: REST, lag: 0 };
  const push = (twist, { shut, caps = [] } = {}) =>
    assistant.decide(
      { stick: { ...twist, deadman: true, override: false }, shut, motion, transitDelay: 0, field: OPEN },
      { time: 0, pose: { x: 0, y: 0, yaw: 0 }, depthAt: 0, seenOnly: OPEN, capsFor: () => caps },
    );
  return { assistant, id, ask, push };
}

test('a manoeuvre obeys the speed caps of its own command', () => {
  expect(underWay().push(AHEAD).sent.linear).toBeGreaterThan(0.3);
  const caps = [{ reason: 'lidar-ground', linear: 0.1, angular: Infinity }];
  expect(underWay().push(AHEAD, { caps }).sent.linear).toBeCloseTo(0.1);
});

test('a route to an earlier goal is not driven', () => {
  const { assistant, id, ask, push } = underWay();
  assistant.goTo({ x: 0, y: 3 });
  const next = ask();
  assistant.adopt({ id, route: routeTo(3, 0) });
  expect(push(AHEAD).sent).toEqual(REST);
  assistant.adopt({ id: next, route: routeTo(0, 3) });
  expect(push(AHEAD).sent.angular).toBeGreaterThan(0);
});

test('a stick that the gate has shut out neither drives a journey nor cancels it', () => {
  const { assistant, push } = underWay();
  for (const twist of [AHEAD, { linear: 0, angular: 1 }]) {
    expect([push(twist, { shut: 'no-deadman' }).sent, assistant.active]).toEqual([REST, undefined]);
  }
  expect([push(AHEAD).sent.linear > 0, assistant.active]).toEqual([true, 'goal']);
});
