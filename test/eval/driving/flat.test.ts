import { describe, expect, it } from 'vitest';
import { generateFlat } from '../../../src/eval/driving/flat/generate';
import { runFlat } from '../../../src/eval/driving/flat/trial';
import { distanceTo } from '../../../src/sim/world/solids';
import { surefoot } from '../../support/cli';

describe('the flat', () => {
  it.each([
    ['shipped', 'camera', 'corners', 0, 11, 2.5],
    ['generated', 'camera', 'steer', 0, 22, 2.5],
    ['shipped', 'three-cameras', 'steer', 0, 1, 1.3],
    ['shipped', 'camera', 'one-click', 0, 3, 2.5],
    ['shipped', 'camera', 'corners', 0.25, 1, 4],
  ])('is crossed with real cameras: %s, %s, %s, %f s each way', (flat, sensors, aid, delay, seed, ratio) => {
    const run = runFlat({ flat, aid, sensors, camera: 'real', delay, seed });
    expect(run.ending).toBe('arrived');
    expect(run.seconds).toBeLessThan(ratio * run.trueSeconds);
    expect(run.trueSeconds).toBeLessThan(28);
  });

  it('is crossed with a lidar by `eval flat`', async () => {
    const { stdout } = await surefoot(
      ...'eval flat --flat shipped --seeds 1 --json --sensors lidar --aid none'.split(' '),
    );
    const [row, ...others] = JSON.parse(stdout).summary;
    expect([row, others]).toMatchObject([{ arrived: 1, crashed: 0 }, []]);
    expect(row.ratio).toBeLessThan(1.2);
  });

  it('is generated with a true start circle, and a route whose narrowest place is a door of 0.9 to 1.1 m', () => {
    for (let seed = 1; seed <= 100; seed++) {
      const { solids, start, startCircle, route } = generateFlat(seed);
      expect(distanceTo(solids, start.x, start.y)).toBeGreaterThanOrEqual(startCircle);
      const rooms = route.flatMap(([x1, y1], i) => {
        const [x0, y0] = route[i - 1] ?? [start.x, start.y];
        return Array.from({ length: 101 }, (_, k) =>
          distanceTo(solids, x0 + (k * (x1 - x0)) / 100, y0 + (k * (y1 - y0)) / 100),
        );
      });
      expect(Math.abs(2 * Math.min(...rooms) - 1)).toBeLessThanOrEqual(0.1);
    }
  });
});
