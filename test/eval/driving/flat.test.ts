import { describe, expect, it } from 'vitest';
import { generateFlat } from '../../../src/eval/driving/flat/generate';
import { runFlat } from '../../../src/eval/driving/flat/trial';
import { distanceTo } from '../../../src/sim/world/solids';
import { surefoot } from '../../support/cli';

describe('the flat', () => {
  it.each([
    ['shipped', 'corners', 11],
    ['generated', 'steer', 22],
  ])('is crossed with one real camera: %s, %s', (flat, aid, seed) => {
    const run = runFlat({ flat, aid, sensors: 'camera', camera: 'real', delay: 0, seed });
    expect(run.ending).toBe('arrived');
    expect(run.seconds).toBeLessThan(2.5 * run.trueSeconds);
    expect(run.trueSeconds).toBeLessThan(28);
  });

  it.each([
    ['--sensors lidar --aid none', 1.2],
    ['--sensors three-cameras --aid steer', 1.3],
    ['--aid one-click --first-seed 3', 2.5],
    ['--aid corners --delay 0.25', 4],
  ])('is crossed by `eval flat %s`', async (flags, ratio) => {
    const { stdout } = await surefoot(...`eval flat --flat shipped --seeds 1 --json ${flags}`.split(' '));
    const [row, ...others] = JSON.parse(stdout).summary;
    expect([row, others]).toMatchObject([{ arrived: 1, crashed: 0 }, []]);
    expect(row.ratio).toBeLessThan(ratio);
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
