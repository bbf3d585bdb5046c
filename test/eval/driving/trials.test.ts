import { describe, expect, test } from 'vitest';
import { runFaultMission } from '../../../src/eval/driving/fault-mission';
import { DRIFTS, runTunnel } from '../../../src/eval/driving/tunnel';
import { surefoot } from '../../support/cli';

describe('in the tunnel', () => {
  test.each(Object.keys(DRIFTS))('with %s drift, the certified map explores, and stops on the way back', (drift) => {
    const run = runTunnel({ drift, map: 'certified', seed: 1 });
    expect(run).toMatchObject({ ending: 'stopped', farRoom: true, farEnd: true, contradictions: 0 });
    expect(run.leastGap).toBeGreaterThan(0);
  });

  test('the baseline crashes on the way back, even under the mildest drift', () => {
    expect(runTunnel({ drift: 'random', map: 'baseline', seed: 1 })).toMatchObject({ ending: 'crashed', farEnd: true });
  });
});

test('`eval tunnel` gets home in reverse with a rear camera', async () => {
  const { stdout } = await surefoot(
    ...'eval tunnel --map certified --drift random --sensors front,rear --seeds 1'.split(' '),
  );
  expect(stdout).toMatch(/Crashed +Stopped +Home.*\n[^]*random +certified +1 +1 +1 +0 +0 +1 /);
});

describe('under random faults', () => {
  test('`eval faults` finds no collision, and the rover covers ground', async () => {
    const { stdout } = await surefoot('eval', 'faults', '--seeds', '6', '--command-type', 'twist-stamped', '--json');
    const { summary, runs } = JSON.parse(stdout);
    expect(summary).toMatchObject([{ missions: 6, checksStamps: true, collided: [], fell: [] }]);
    expect(summary[0].meanDistance).toBeGreaterThan(3);
    expect(summary[0].nearMisses).toBeGreaterThan(2);
    expect(summary[0].faults).toBeGreaterThan(20);
    expect(runFaultMission({ commandType: 'twist-stamped', seed: 2 })).toEqual(runs[1]);
  });

  test('a base that never times out does collide, so the trial can fail', () => {
    const collides = (seed) => runFaultMission({ commandType: 'twist', seed, commandTimeout: 0 }).collisions > 0;
    expect([1, 2, 3, 4, 5, 6, 7, 8].some(collides)).toBe(true);
  });

  test('a base that hardly brakes does go over the edge, and that is counted', () => {
    const run = runFaultMission({ commandType: 'twist-stamped', seed: 10, braking: 0.1 });
    expect([run.scene, run.falls > 0]).toEqual(['stairs', true]);
  });
});
