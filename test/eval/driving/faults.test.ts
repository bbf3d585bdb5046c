import { expect, test } from 'vitest';
import { Drive } from '../../../src/eval/driving/drive';
import { FAULTS } from '../../../src/eval/driving/faults';
import { Random } from '../../../src/geometry/random';
import { loadScene } from '../../../src/sim/world/scene';
import { SIM_PROFILE } from '../../../src/eval/driving/sim-profile';

const ALL = Object.assign({}, ...Object.values(FAULTS));
const FACING_WALL = { ...loadScene('office'), start: { x: 2.3, y: 0, yaw: 0 } };

/** Random missions seldom meet a fault at the worst moment: at full speed, just as the filter must begin to brake. */
function chargeAtWall(faults, settings = {}, seconds = 1.5) {
  const drive = new Drive(FACING_WALL, SIM_PROFILE, settings).begin();
  const victim = { drive, cockpitSilent: false };
  const push = (seconds, done = () => false) => {
    for (const end = drive.time + seconds; drive.time < end && !done();) {
      drive.steer(victim.cockpitSilent ? undefined : { linear: 1, angular: 0 });
    }
  };
  push(5, () => drive.rover.truth.pose.x > 3.4);
  expect(drive.rover.truth.velocity.linear).toBeGreaterThan(0.9);
  const ends = faults.map((name) => ALL[name](victim, new Random(2)));
  push(seconds);
  for (const end of ends) end?.();
  push(2);
  return drive.rover.truth;
}

test.each(Object.keys(ALL))('%s at full speed toward a wall causes no collision', (fault) => {
  expect(chargeAtWall([fault]).collisions).toBe(0);
});

test('a station that thaws sends no motion on what it knew before it froze', () => {
  const distance = (commandType) => chargeAtWall(['station-frozen'], { commandType }).distance;
  expect(distance('twist')).toBeLessThan(distance('twist-stamped') + 0.05);
});

test('commands that come out of an abandoned connection move a plain Twist base, but not a stamped one', () => {
  const distance = (commandType) => chargeAtWall(['half-open'], { commandType }, 4).distance;
  expect(distance('twist')).toBeGreaterThan(distance('twist-stamped') + 0.05);
});

test.each(['cut', 'half-open', 'station-killed'])(
  'only the watchdog stops a base whose clock steps back just as its commands cease: %s',
  (fault) => {
    const collisions = (watchdog) => chargeAtWall(['clock-back', fault], { watchdog }).collisions;
    expect([collisions(false), collisions(true)]).toEqual([1, 0]);
  },
);

test('the watchdog stops a base that has no timeout', () => {
  const collisions = (watchdog) => chargeAtWall(['cut'], { commandTimeout: 0, watchdog }).collisions;
  expect([collisions(false), collisions(true)]).toEqual([1, 0]);
});
