import { advance, outerRadius, type Footprint, type Pose2, type Vec2 } from '../geometry/planar';
import type { GroundField } from '../mapping/types';
import { outlinePoints } from './outline';
import type { Arc } from './rollout';

/** Between the points of the outline that are tried. */
export const OUTLINE_SPACING = 0.05;
/** Between the poses at which they are tried. */
const STRIDE = 0.025;
/** A loss of clearance this small is the map's rounding, not an approach. */
const GAP_TOLERANCE = 0.002;

/** A point of the outline, with where it was last tried and the clearance that it had to spare there. */
interface Probe {
  readonly point: Vec2;
  readonly needed: number;
  x: number;
  y: number;
  slack: number;
}

const outlines = new WeakMap<Footprint, Vec2[]>();

/**
 * The comfort margin. Each point of the outline must keep it, or keep what it has now if that is less, so a rover may
 * leave a wall and a tight tail excuses nothing at the nose. It is sampled, so it proves nothing.
 */
export class Margin {
  /** The least clearance round the outline now, and where it is. */
  readonly gap: number;
  readonly tightest: Vec2;
  private readonly probes: Probe[];
  private readonly radius: number;
  /** The probe with least slack at the last pose tried. */
  private worst: Probe;

  constructor(
    private readonly field: GroundField,
    private readonly footprint: Footprint,
    private readonly margin: number,
  ) {
    const points = outlines.get(footprint) ?? outlinePoints(footprint, OUTLINE_SPACING);
    outlines.set(footprint, points);
    this.probes = [];
    this.gap = Infinity;
    this.tightest = points[0];
    for (const point of points) {
      const gap = field.clearance(point[0], point[1]);
      if (gap < this.gap) [this.gap, this.tightest] = [gap, point];
      // A point with no clearance has no margin to keep. One with any is better found here than by the slower proof.
      const needed = Math.max(Number.MIN_VALUE, Math.min(margin, gap - GAP_TOLERANCE));
      if (gap > 0) this.probes.push({ point, needed, x: point[0], y: point[1], slack: gap - needed });
    }
    this.worst = this.probes[0];
    this.radius = outerRadius(footprint);
  }

  /** Where the outline first comes too close on a path, if it does. */
  firstBreach(path: readonly Arc[]): Vec2 | undefined {
    for (const { from, twist, seconds } of path) {
      const swing = this.footprint.kind === 'circle' ? 0 : Math.abs(twist.angular) * this.radius;
      const speed = Math.abs(twist.linear) + swing;
      for (let time = Math.min(seconds, STRIDE / speed); speed > 0;) {
        const pose = advance(from, twist, time);
        // One disc round the whole body settles most poses.
        let slack = this.field.clearance(pose.x, pose.y) - this.radius - this.margin;
        if (slack < 0) {
          slack = this.leastSlack(pose, Math.sign(twist.linear));
          if (slack < 0) return [this.worst.x, this.worst.y];
        }
        if (time === seconds || slack >= speed * (seconds - time)) break;
        time = Math.min(seconds, time + Math.max(slack, STRIDE) / speed);
      }
    }
    return undefined;
  }

  private leastSlack(pose: Pose2, gear: number): number {
    const { probes, field } = this;
    const cos = Math.cos(pose.yaw);
    const sin = Math.sin(pose.yaw);
    const isCircle = this.footprint.kind === 'circle';
    let least = Infinity;
    for (let i = -1; i < probes.length && probes.length > 0; i++) {
      const probe = i < 0 ? this.worst : probes[i];
      const px = probe.point[0];
      const py = probe.point[1];
      // A circle's points keep their bearings as it turns, and those on its trailing half sweep nothing.
      if (isCircle && gear * (px * cos + py * sin) < -1e-9) continue;
      const x = pose.x + (isCircle ? px : cos * px - sin * py);
      const y = pose.y + (isCircle ? py : sin * px + cos * py);
      // A point loses no more clearance than it has moved, so most cannot have become the worst.
      const lead = probe.slack - least;
      if (lead >= 0 && lead * lead >= (x - probe.x) ** 2 + (y - probe.y) ** 2) continue;
      probe.x = x;
      probe.y = y;
      probe.slack = field.clearance(x, y) - probe.needed;
      if (probe.slack >= least) continue;
      least = probe.slack;
      this.worst = probe;
    }
    return least;
  }
}
