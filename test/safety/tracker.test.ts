import { describe, expect, it } from 'vitest';
import { fromPlanar } from '../../src/geometry/planar';
import { startTracker, Tracker } from '../../src/safety/tracker';
import { changeProfile, DEFAULT_PROFILE } from '../../src/station/profile/load';
import { missionSettings } from '../../src/station/profile/mission-settings';
import { NO_MOTION_BOUND } from '../../src/station/profile/settings';

const sample = (stamp, x, linear = 0) => ({
  stamp,
  T_odom_body: fromPlanar({ x, y: 0, yaw: 0 }),
  twist: { linear, angular: 0 },
});

function parked(changes = {}) {
  const { tracker: settings } = missionSettings(changeProfile(DEFAULT_PROFILE, changes));
  const tracker = new Tracker(settings, startTracker(sample(0, 0), 0));
  return { tracker, at: (time, x, linear = 0, stamp = time) => tracker.update(sample(stamp, x, linear), time) };
}

/** At time 1 it is 0.5 m along, doing 0.5 m/s, with odometry at 20 Hz. */
function driving(changes = {}) {
  const rig = parked(changes);
  for (let i = 1; i <= 20; i++) {
    rig.tracker.commanded({ linear: 0.5, angular: 0 }, i / 20, 0);
    rig.at(i / 20, i / 40, 0.5);
  }
  return rig;
}

const fixed = (accumulate) => ({ drift: { covariance: 'fixed', sigma2: 1e-6, accumulate } });

describe('odometry tracking', () => {
  it('holds a parked pose, pays once for its jitter, and goes on from there when the rover leaves', () => {
    const { tracker, at } = parked(fixed('worst-case'));
    const held = { T_map_body: sample(0, 0).T_odom_body, duration: 0 };
    expect(at(0.05, 0).step).toEqual(held);
    expect(at(0.1, 0.015).step).toEqual({ ...held, extraError: { translation: 0.015, rotation: 0 } });
    expect(at(0.15, -0.01).step).toEqual(held);
    expect(at(0.2, 0.015).step).toEqual(held);
    tracker.commanded({ linear: 0.2, angular: 0 }, 0.21, 0);
    const { step } = at(0.25, 0.025, 0.2);
    expect(step.T_map_body.t[0]).toBeCloseTo(0.01);
    expect(step.covariance[0]).toBe(1e-6);
  });

  it.each([
    ['rotation', (wander) => ({ x: 0, y: 0, yaw: wander })],
    ['translation', (wander) => ({ x: 0, y: wander, yaw: 0 })],
  ])('pays for the %s that wanders within the tolerance at each of five stops', (part, poseAt) => {
    const { tracker } = parked();
    let [time, paid] = [0, 0];
    const report = (wander) => {
      time += 0.05;
      const { step } = tracker.update({ stamp: time, T_odom_body: fromPlanar(poseAt(wander)) }, time);
      paid += step.extraError?.[part] ?? 0;
    };
    for (let stop = 0; stop < 5; stop++) {
      for (let i = 1; i <= 100; i++) report(0.019 * (stop + i / 100));
      tracker.commanded({ linear: 0.01, angular: 0 }, time, 0);
      for (let i = 0; i < 40; i++) report(0.019 * (stop + 1));
    }
    expect(paid).toBeCloseTo(0.095, 4);
  });

  it('takes jitter within the constant for neither a jump nor unexplained motion, and still catches more', () => {
    const jittery = { drift: { motionBound: { translation: { constant: 0.15 } } } };
    const after = (changes, jitter) => driving(changes).at(1.05, 0.525 + jitter, 0.5);
    expect(after({}, 0.07).step.extraError.translation).toBeGreaterThan(0.07);
    expect(after({}, 0.15).kind).toBe('jump');
    for (const jitter of [0.07, 0.15, -0.15]) expect(after(jittery, jitter).step.extraError).toBeUndefined();
    expect(after(jittery, 0.22).step.extraError.translation).toBeGreaterThan(0.22);
    expect(after(jittery, 0.3).kind).toBe('jump');
  });

  it('stays parked through jitter within the constant, and pays for it once', () => {
    const { at } = parked({ drift: { motionBound: { translation: { constant: 0.05 } } } });
    const steps = Array.from({ length: 40 }, (_, i) => at((i + 1) / 20, i % 2 ? 0 : 0.045).step);
    expect(steps.reduce((sum, step) => sum + (step.extraError?.translation ?? 0), 0)).toBeCloseTo(0.045);
  });

  it('applies and pays for the whole displacement once a parked rover strays', () => {
    const { at } = parked();
    at(0.05, 0.015);
    const { step } = at(0.1, 0.03);
    expect(step.T_map_body.t[0]).toBeCloseTo(0.03);
    expect(step.extraError.translation).toBeCloseTo(0.03);
  });

  it('parks only after the last command has run out and the base has braked', () => {
    const { at } = driving();
    const durations = Array.from({ length: 13 }, (_, i) => at(1.1 + i / 10, 0.5).step.duration);
    expect(durations.slice(0, 10).every((duration) => duration > 0)).toBe(true);
    expect(durations.at(-1)).toBe(0);
  });

  it('calls a step beyond the rover a jump, and keeps the map frame whole across it', () => {
    const { at } = driving();
    expect(at(1.05, 0.7, 0.5).kind).toBe('jump');
    expect(at(1.1, 0.725, 0.5).step.T_map_body.t[0]).toBeCloseTo(0.525);
  });

  it('charges the map for a smaller jump that the reported speed does not explain', () => {
    expect(driving().at(1.05, 0.525, 0.5).step.extraError).toBeUndefined();
    expect(driving().at(1.05, 0.605, 0.5).step.extraError.translation).toBeGreaterThanOrEqual(0.08);
  });

  it('allows coasting across a gap, but not a reset that a long gap could hide', () => {
    expect(driving().at(11, 0.9).step.extraError.translation).toBeGreaterThan(0);
    expect(driving().at(11, 3).kind).toBe('jump');
  });

  it('allows for a command that was still in force when a gap began, and for no older one', () => {
    const gapAfter = (lastPoseAt) => {
      const { tracker, at } = parked();
      tracker.commanded({ linear: 0.5, angular: 0 }, 0.01, 0);
      for (let time = 0.02; time <= lastPoseAt; time += 0.02) at(time, 0);
      return at(lastPoseAt + 2, 0.25).kind;
    };
    expect([gapAfter(0.05), gapAfter(1)]).toEqual(['step', 'jump']);
  });

  it('pays for messages that were dropped', () => {
    expect(driving(fixed('worst-case')).at(1.15, 0.575, 0.5).step.covariance[0]).toBeCloseTo(9e-6, 9);
    expect(driving(fixed('independent')).at(1.15, 0.575, 0.5).step.covariance[0]).toBeCloseTo(3e-6, 9);
  });

  it.each([-300, 300])('follows a clock that steps by %d s', (shift) => {
    const { kind, clockJumped, step } = driving().at(1.05, 0.525, 0.5, 1.05 + shift);
    expect([kind, clockJumped]).toEqual(['step', true]);
    expect(step.duration).toBeCloseTo(0.05);
  });

  it('never reads an unknown covariance as zero', () => {
    const { at } = driving({ drift: { covariance: 'per-step', motionBound: NO_MOTION_BOUND } });
    expect(at(1.05, 0.525, 0.5).step.extraError.translation).toBeGreaterThanOrEqual(0.02 * 0.025);
  });

  it('trusts a pose after lost tracking only if the rover stayed parked', () => {
    const [resting, rolling] = [parked(), driving()];
    for (const { tracker } of [resting, rolling]) tracker.loseTracking();
    expect(resting.at(2, 0).kind).toBe('step');
    expect(rolling.at(1.05, 0.525, 0.5).kind).toBe('jump');
  });
});
