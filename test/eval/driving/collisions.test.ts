import { describe, expect, test } from 'vitest';
import { anyAttack } from '../../../src/eval/driving/adversary/attack';
import { runAttack, runSearch } from '../../../src/eval/driving/adversary/search';
import { Drive } from '../../../src/eval/driving/drive';
import { AT_REST } from '../../../src/geometry/planar';
import { Random } from '../../../src/geometry/random';
import { loadScene } from '../../../src/sim/world/scene';
import { SIM_PROFILE } from '../../../src/eval/driving/sim-profile';
import { changeProfile } from '../../../src/station/profile/load';

const PROFILE = changeProfile(SIM_PROFILE, { base: { braking: 1 } });
/** The office's blue wall is at x = 4.95. */
const atX = (x, yaw = 0) => ({ ...loadScene('office'), start: { x, y: 0, yaw } });
const [FORWARD, BACK, PIVOT] = [[1, 0], [-1, 0], [0, 1.2]].map(([linear, angular]) => ({ linear, angular })); // prettier-ignore

function hold(drive, twist, seconds) {
  for (const end = drive.time + seconds; drive.time < end;) drive.steer(twist);
}

test.each([
  ['the default base', {}],
  ['a base that gains speed at once, after its dead time', { acceleration: Infinity, deadTime: 0.1 }],
])('taps of reverse on a slow link do not walk %s into a wall', (_, base) => {
  const drive = new Drive(atX(3.8), PROFILE, { delay: 0.12, ...base }).begin('certified', 1);
  for (let i = 0; i < 200; i++) drive.steer(i % 10 === 9 ? BACK : FORWARD);
  expect(drive.rover.truth.leastGap).toSatisfy((gap) => gap > 0.02 && gap < 0.15);
});

test('the adversary gets close and finds no collision', () => {
  const { collisions, leastGap, distance } = runSearch({ adversary: true, seed: 1 });
  expect(collisions).toBe(0);
  expect(leastGap).toBeLessThan(0.1);
  expect(distance).toBeGreaterThan(5);
});

test("the adversary's attacks do hit with a base that brakes worse than its profile, so the search can fail", () => {
  const random = new Random(1);
  const hits = () => {
    const attack = anyAttack(random);
    return runAttack({ ...attack, base: { ...attack.base, braking: 0.1 } }).collisions > 0;
  };
  expect(Array.from({ length: 12 }).some(hits)).toBe(true);
});

describe('a rectangular rover that the default circle holds', () => {
  // prettier-ignore
  const polygon = [[0.24, 0.17], [-0.24, 0.17], [-0.24, -0.17], [0.24, -0.17]];

  test('does not pivot beside a wall while nothing is attested, and is told to attest', () => {
    const drive = new Drive(atX(4.73, Math.PI / 2), PROFILE, { polygon }).begin('certified', 0.01);
    hold(drive, PIVOT, 1.5);
    expect(drive.rover.truth.collisions).toBe(0);
    expect(drive.station.decision).toMatchObject({ state: 'stopped', sent: AT_REST });
  });

  test('pivots once its circle is attested, but not after the override has taken it into the unknown', () => {
    const drive = new Drive(atX(4.3, Math.PI), PROFILE, { polygon }).begin('certified', 0.3);
    hold(drive, PIVOT, 0.05);
    expect(drive.station.decision.state).toBe('clear');
    while (drive.rover.truth.gap > 0.02) {
      drive.station.submit({ type: 'stick', stick: { ...BACK, deadman: true, override: true }, age: 0 });
      drive.steer();
    }
    hold(drive, PIVOT, 1.5);
    expect(drive.rover.truth.collisions).toBe(0);
  });
});

describe('when the camera contradicts the map', () => {
  test.each(['32FC1', '16UC1'])(
    'a rover whose %s pixels all read too close stops, and may back off',
    (depthEncoding) => {
      const drive = new Drive(atX(1), PROFILE, { depthEncoding }).begin('certified', 1);
      hold(drive, FORWARD, 0.5);
      drive.configure({ minRange: 20, maxRange: 30 });
      hold(drive, FORWARD, 0.4);
      expect(drive.station.decision).toMatchObject({ state: 'stopped', reason: 'camera-blocked', sent: AT_REST });
      hold(drive, BACK, 1.2);
      expect(drive.rover.truth.velocity.linear).toBeLessThan(-0.2);
      drive.configure({ minRange: 0.15, maxRange: 8 });
      hold(drive, FORWARD, 1.5);
      expect(drive.station.decision.state).toBe('clear');
    },
  );

  test('a rover creeps while frame after frame contradicts it, and speeds up again afterwards', () => {
    const drive = new Drive(atX(0.5), PROFILE).begin('certified', 1);
    const post = (y) => ({ kind: 'cylinder', x: 2.2, y, radius: 0.15, bottom: 0, top: 1.7 });
    for (let i = 0; i < 10; i++) {
      drive.configure({ visitors: [post(i % 2 ? 0.9 : -0.9)] });
      hold(drive, FORWARD, 0.09);
    }
    expect(drive.station.decision).toMatchObject({ state: 'slowed', reason: 'contradicted', sent: { linear: 0.1 } });
    drive.configure({ visitors: [] });
    hold(drive, FORWARD, 2.2);
    expect(drive.station.decision.sent).toEqual(FORWARD);
  });
});
