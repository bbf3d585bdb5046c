import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { adoptRoute, continueJourney, journeyRequest, startJourney } from '../../src/assist/journey';
import { decideManoeuvre } from '../../src/assist/manoeuvre';
import { findRoute } from '../../src/assist/plan/route';
import { Terrain } from '../../src/assist/plan/terrain';
import { SLICE_CODE } from '../../src/geometry/slice';
import { decide } from '../../src/safety/decide';
import { parseProfile } from '../../src/station/profile/load';
import { assistSettings } from '../../src/station/profile/settings';
import { base, circle, drive, gap, poles, twist } from '../safety/support';
import { AHEAD, hold, inFlat, profileWith, REST } from './support';

const SETTINGS = { footprint: circle, round: true, base, margin: 0.04, squeeze: 0.03 };
const situation = (asked, field, transitDelay = 0) => ({
  stick: { ...asked, deadman: true, override: false },
  motion: { measured: REST, inFlight: REST, lag: 0 },
  transitDelay,
  field,
});
/** Two jambs that the rover is about to pass, with so much to spare on each side. */
const jambs = (spare) => poles([1, -1].map((side) => [0.12, side * (0.3 + spare)]));

describe('the squeeze', () => {
  it('creeps through a pinch at which the stick is held, and says that it was slowed', () => {
    const pinch = situation(twist(0.3), jambs(0.02));
    expect(decide(pinch, SETTINGS).sent.linear).toBeLessThan(0.06);
    expect(decideManoeuvre(pinch, SETTINGS)).toMatchObject({
      state: 'slowed',
      reason: 'obstacle',
      asked: twist(0.3),
      sent: twist(0.15),
    });
  });

  it('is not used in the open, with a shut gate, or when the profile allows none', () => {
    const pinch = situation(twist(0.3), jambs(0.02));
    expect(decideManoeuvre(situation(twist(0.3), jambs(0.2)), SETTINGS).sent).toEqual(twist(0.3));
    expect(decideManoeuvre({ ...pinch, shut: 'no-deadman' }, SETTINGS).sent).toEqual(REST);
    expect(decideManoeuvre(pinch, { ...SETTINGS, squeeze: 0 })).toEqual(decide(pinch, SETTINGS));
  });

  it('is not used beside a drop-off', () => {
    const edge = { ...jambs(0.02), nearestBlocker: (x, y) => ({ kind: 'drop-off', x, y }) };
    expect(decideManoeuvre(situation(twist(0.3), edge), SETTINGS)).toEqual(
      decide(situation(twist(0.3), edge), SETTINGS),
    );
  });

  it('is off for a version 1 profile, and never more than the margin', () => {
    expect(assistSettings(parseProfile('version: 1', 'test')).squeeze).toBe(0);
    expect(assistSettings(profileWith({ map: { margin: 0.01 } })).squeeze).toBe(0.01);
  });

  it('touches nothing, even when it takes the whole margin', () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const pole = fc.tuple(between(-Math.PI, Math.PI), between(0.301, 0.4));
    let moved = 0;
    fc.assert(
      fc.property(fc.array(pole, { minLength: 1, maxLength: 3 }), between(-1, 1), between(-1, 1), (found, v, w) => {
        const points = found.map(([angle, r]) => [r * Math.cos(angle), r * Math.sin(angle)]);
        const { sent } = decideManoeuvre(situation(twist(v, w), poles(points)), { ...SETTINGS, squeeze: 0.04 });
        moved += Number(sent.linear !== 0);
        // prettier-ignore
        const poses = drive(REST, [[0, sent], [base.commandTimeout, REST]], () => [100, 1, 1]);
        return poses.every((pose) => points.every((point) => gap(circle, pose, point) > 0));
      }),
      { seed: 13, numRuns: 200 },
    );
    expect(moved).toBeGreaterThan(30);
  });
});

describe('a slow link', () => {
  it("caps a manoeuvre's speed, but not its turning", () => {
    const slow = (asked) => situation(asked, poles([[9, 9]]), 0.75);
    expect(decideManoeuvre(slow(twist(0.5)), SETTINGS).sent.linear).toBeCloseTo(0.2);
    expect(decideManoeuvre(slow(twist(0, 1.2)), SETTINGS).sent.angular).toBe(1.2);
    expect(decide(slow(twist(0, 1.2)), SETTINGS).sent.angular).toBeCloseTo(0.24);
  });

  it('does not make the rover hunt for its heading', () => {
    const rover = inFlat({ sim: { delay: 0.25 }, profile: { body: { round: true } } }).begin();
    hold(rover, REST, 1.5);
    rover.station.submit({ type: 'go-to', goal: { x: 1.3, y: 2, yaw: 1.5 } });
    const turns = [];
    hold(rover, AHEAD, 5, ({ decision }) => void turns.push(decision.sent.angular));
    expect(Math.min(...turns)).toBe(0);
    expect(Math.abs(rover.rover.truth.pose.yaw - 1.5)).toBeLessThan(0.1);
  });
});

describe('a door that looks have not opened', () => {
  // prettier-ignore
  const [route, lately] = [[[3, 0], [3, 0.1], [3, 2]], [[0, 0], [1, 0], [2, 0], [3, 0]]];

  /** Plans until the journey asks for somewhere else, and gives that question. */
  function fail(journey, clock, came = lately) {
    for (let tries = 0; tries < 20; tries++) {
      const request = journeyRequest(journey, (clock.time += 3), 1);
      if (request.goal[1] !== 2 || request.barriers.length > 0) return request;
      adoptRoute(journey, { route, gap: [3, 0.1] }, came);
    }
  }

  it('gets two run-ups from along the way that the rover came, before it counts as shut', () => {
    const [journey, clock] = [startJourney({ x: 3, y: 2 }), { time: 0 }];
    for (let runUp = 0; runUp < 2; runUp++) {
      expect(fail(journey, clock)).toMatchObject({ goal: [1, 0], barriers: [] });
      adoptRoute(journey, { route: [[1, 0]] }, lately);
      const there = { ...clock, pose: { x: 1, y: 0, yaw: 0 }, heldFor: 0, top: AHEAD, base };
      expect([continueJourney(journey, there), journey.ending]).toEqual([REST, undefined]);
    }
    expect(fail(journey, clock)).toMatchObject({ goal: [3, 2], barriers: [expect.anything()] });
  });

  it('gets none from its far side', () => {
    const cameThrough = [[3, 3], [3, 1], [3, 0]]; // prettier-ignore
    expect(fail(startJourney({ x: 3, y: 2 }), { time: 0 }, cameThrough).barriers).toHaveLength(1);
  });
});

describe('a wall between the rover and its goal', () => {
  const needs = { toPass: 0.34, toTurn: 0.34, margin: 0.04 };

  /** Ground of 4 by 6 m, with a wall along x = 2 that is open above `doorFrom`. */
  function cross({ doorFrom, isRemembered }) {
    const [cell, columns, rows] = [0.05, 80, 120];
    const names = new Uint8Array(columns * rows).fill(SLICE_CODE.lapsed);
    const sightings = [];
    for (let row = 0; row < rows && row * cell < doorFrom; row++) {
      names[40 + row * columns] = SLICE_CODE.obstacle;
      if (isRemembered) sightings.push({ x: 2.025, y: (row + 0.5) * cell, radius: 0.4 });
    }
    const chart = { x: 0, y: 0, cell, columns, rows, names, sightings, clearances: new Float32Array(names.length) };
    return findRoute(new Terrain(chart, needs), [1, 1], [3, 1], needs)?.find(([x]) => x > 2)[1];
  }

  it('is gone round if it has a door, and shuts the way while it is remembered', () => {
    expect(cross({ doorFrom: 5, isRemembered: false })).toBeGreaterThan(5);
    expect(cross({ doorFrom: Infinity, isRemembered: true })).toBeUndefined();
  });

  it('is worth another look once it could be anywhere', () => {
    expect(cross({ doorFrom: Infinity, isRemembered: false })).toBeCloseTo(1, 0);
  });
});
