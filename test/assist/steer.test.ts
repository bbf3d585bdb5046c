import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decideWithHelp, MOST_BEND } from '../../src/assist/steer';
import { advance } from '../../src/geometry/planar';
import { decide } from '../../src/safety/decide';
import { distanceTo } from '../../src/sim/world/solids';
import { filterSettings } from '../../src/station/profile/settings';
import { box, profileWith, REST } from './support';

const CIRCLE = filterSettings(profileWith());
// prettier-ignore
const OBLONG = filterSettings(profileWith({ body: { polygon: [[0.35, 0.28], [-0.3, 0.28], [-0.3, -0.28], [0.35, -0.28]] } }));
// Doubles would crowd round zero.
const between = (min, max) => fc.noBias(fc.integer({ min: 1000 * min, max: 1000 * max })).map((n) => n / 1000);

function situation(solids, twist, { x, y, yaw } = { x: 0, y: 0, yaw: 0 }, measured = REST) {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  const field = {
    clearance: (ahead, left) => distanceTo(solids, x + cos * ahead - sin * left, y + sin * ahead + cos * left),
    nearestBlocker: (ahead, left) => ({ kind: 'obstacle', x: ahead, y: left }),
  };
  const stick = { ...twist, deadman: true, override: false };
  return { stick, field, transitDelay: 0, motion: { measured, inFlight: measured, lag: 0.03, footprintClear: true } };
}

/** Where a base that obeys at once ends up, with the stick held straight ahead. */
function drive(solids, start, settings, helped) {
  let [pose, sent] = [start, REST];
  for (let step = 0; step < 160; step++) {
    const now = situation(solids, { linear: 0.5, angular: 0 }, pose, sent);
    ({ sent } = (helped && decideWithHelp(now, now.stick, settings)) || decide(now, settings));
    pose = advance(pose, sent, 0.05);
  }
  return pose;
}

describe('steering help', () => {
  it('never reverses, pivots or speeds up, and bends only a little', () => {
    let bent = 0;
    const solid = fc.tuple(between(-1.2, 1.2), between(-0.8, 0.8), between(0.05, 1), between(0.05, 1));
    const stick = fc.record({ linear: fc.oneof(fc.constant(0), between(-1, 1)), angular: between(-1.2, 1.2) });
    const property = fc.property(fc.array(solid, { maxLength: 4 }), stick, fc.boolean(), (sizes, twist, round) => {
      const solids = sizes.map((size) => box(...size)).filter((one) => distanceTo([one], 0, 0) > 0.45);
      const now = situation(solids, twist);
      const sent = decideWithHelp(now, now.stick, round ? CIRCLE : OBLONG)?.sent;
      if (!sent) return;
      bent++;
      const share = sent.linear / twist.linear;
      expect(share).toBeGreaterThan(0);
      expect(share).toBeLessThanOrEqual(1);
      const added = Math.abs(sent.angular - share * twist.angular);
      expect(added).toBeLessThanOrEqual(
        Math.min(MOST_BEND.turnRate, MOST_BEND.curvature * Math.abs(sent.linear)) + 1e-9,
      );
    });
    fc.assert(property, { seed: 13, numRuns: 1500 });
    expect(bent).toBeGreaterThan(50);
  });

  it('adds no turn of its own when the filter stops the rover', () => {
    const jamb = [box(0.85, 1.25, 0.12, 2)];
    const asked = { linear: 0.5, angular: 0 };
    const [resting, rushing] = [REST, { linear: 1, angular: 0 }].map((speed) =>
      situation(jamb, asked, undefined, speed),
    );
    expect(decideWithHelp(resting, resting.stick, CIRCLE).sent.angular).toBeLessThan(0);
    expect(decideWithHelp(rushing, rushing.stick, CIRCLE)).toBeUndefined();
  });

  it('leaves a command in the open untouched', () => {
    const property = fc.property(between(-1, 1), between(-1.2, 1.2), (linear, angular) => {
      const now = situation([box(2.4, 0, 0.1, 9), box(-2.4, 0, 0.1, 9)], { linear, angular });
      expect(decideWithHelp(now, now.stick, CIRCLE)).toBeUndefined();
    });
    fc.assert(property, { seed: 13 });
  });

  it.each([
    ['round', CIRCLE],
    ['oblong', OBLONG],
  ])('centres a %s rover in a door that it would otherwise miss', (_, settings) => {
    const door = [box(1.5, 1.4, 0.12, 2), box(1.5, -1.4, 0.12, 2)];
    const start = { x: 0, y: 0.15, yaw: 0 };
    expect(drive(door, start, settings, false).x).toBeLessThan(1.5);
    expect(drive(door, start, settings, true).x).toBeGreaterThan(2.5);
  });

  it('slides along a wall that is met at a slant, and stops at one that is met head-on', () => {
    const wall = [box(0, 1, 20, 0.1)];
    expect(drive(wall, { x: 0, y: 0, yaw: 0.5 }, CIRCLE, false).x).toBeLessThan(1.3);
    expect(drive(wall, { x: 0, y: 0, yaw: 0.5 }, CIRCLE, true).x).toBeGreaterThan(3);
    expect(drive(wall, { x: 0, y: 0, yaw: 1.5 }, CIRCLE, true).yaw).toBe(1.5);
  });
});
