import type { DepthImage, Intrinsics } from '../../geometry/camera';
import { advance, AT_REST, isAtRest, type Pose2, type Twist } from '../../geometry/planar';
import type { Pose } from '../../geometry/se3';
import { fromRollPitchYaw } from '../../geometry/so3';
import { SimCamera, type Instant, type Stream } from '../camera/camera';
import { SimLidar, type Sweep } from '../lidar/lidar';
import { cameraSetups, changeSettings, DEFAULT_SIM, lidarSetups, type SimSettings } from '../settings';
import type { Scene } from '../world/scene';
import { visitorsAt, type Visitor } from '../world/visitors';
import { Base } from './base';
import { Odometer } from './odometer';
import { Surroundings, type Stance } from './surroundings';

/** The longest step of the physics. At 1 m/s, contact is found to within 5 mm. */
const PHYSICS_STEP = 0.005;
/** After a collision or a fall the rover must get this far clear before another one counts. */
const RELEASE_GAP = 0.02;
/** The body leans into a change of speed with this time constant, and no further than for this acceleration. */
const SUSPENSION = { seconds: 0.08, mostAcceleration: 4 };
/** Steps of the physics that are kept, for the beams of a lidar's sweep. */
const STEPS_KEPT = 256;

/** What really happened, in the world frame. Odometry starts equal to that frame. */
export interface Truth extends Stance {
  /** Simulated seconds since the start. */
  readonly time: number;
  readonly pose: Pose2;
  readonly velocity: Twist;
  /** Pitch on the suspension, which adds to the floor's. */
  readonly lean: number;
  readonly leastGap: number;
  readonly leastEdgeGap: number;
  readonly collisions: number;
  /** The wheels may be anywhere under the body, so it is a fall as soon as the outline crosses an edge. */
  readonly falls: number;
  /** Metres driven. */
  readonly distance: number;
}

/** A rover with its sensors. It has no clock and does no I/O: the same calls give the same run. */
export class SimRover {
  settings = DEFAULT_SIM;
  truth: Truth;
  cameras: readonly SimCamera[] = [];
  lidars: readonly SimLidar[] = [];
  readonly odometer: Odometer;
  readonly base = new Base();
  private surroundings!: Surroundings;
  private visitors: readonly Visitor[] = [];
  /** Where the last collision or fall was, until the rover is clear of it. */
  private touching?: Pose2;
  private readonly past: Truth[] = [];

  /** `epoch` is what the rover's clock reads at the start, before its offset. */
  constructor(
    readonly scene: Scene,
    changes: Partial<SimSettings> = {},
    private readonly epoch = 0,
  ) {
    const pose = changes.start ?? scene.start;
    const unmeasured = { gap: Infinity, leastGap: Infinity, edgeGap: Infinity, leastEdgeGap: Infinity };
    const level = { z: 0, pitch: 0, roll: 0, lean: 0 };
    this.truth = { time: 0, pose, velocity: AT_REST, ...unmeasured, ...level, collisions: 0, falls: 0, distance: 0 };
    this.configure(changes);
    this.odometer = new Odometer(pose, 0, this.settings.seed);
  }

  configure(changes: Partial<SimSettings>): void {
    const { scene, truth } = this;
    const settings = (this.settings = changeSettings(this.settings, changes));
    this.visitors = changes.visitors?.map((visitor) => ({ arrives: truth.time, ...visitor })) ?? this.visitors;
    this.surroundings = new Surroundings(scene, settings);
    this.cameras = cameraSetups(settings).map((setup, i) => {
      const camera = this.cameras.at(i) ?? new SimCamera(scene, setup, ~settings.seed + 7919 * i);
      camera.configure(setup);
      return camera;
    });
    this.lidars = lidarSetups(settings).map((setup, i) =>
      Object.assign(this.lidars.at(i) ?? new SimLidar(scene, setup, ~settings.seed - 7919 * (i + 1)), { setup }),
    );
    this.stand(truth.pose, this.stanceAt(truth.pose), 0);
  }

  /** What the rover's clock reads now. */
  get clock(): number {
    return this.epoch + this.settings.clockOffset + this.truth.time;
  }

  /** If the base checks stamps, a command times out from its stamp, on the rover's clock. */
  command(twist: Twist, stamp?: number): void {
    this.base.command(twist, stamp, this.truth.time, this.clock, this.settings);
  }

  advanceTo(time: number): void {
    while (this.truth.time < time) this.stepTo(Math.min(time, this.truth.time + PHYSICS_STEP));
  }

  /** The pose that odometry reports now. Each call is one step of drift. */
  readOdometry(): Pose2 {
    return this.odometer.read(this.truth.pose, this.truth.time, this.settings);
  }

  instant({ time, pose, z, pitch, roll, lean } = this.truth): Instant {
    const T_world_body: Pose = { R: fromRollPitchYaw([roll, pitch + lean, pose.yaw]), t: [pose.x, pose.y, z] };
    return { time, T_world_body, visitors: visitorsAt(this.visitors, time), parts: this.settings.parts };
  }

  /** The first camera's true mount. */
  get T_body_camera(): Pose {
    return this.cameras[0].trueMount(this.truth.time);
  }

  intrinsics(stream: Stream, camera = 0): Intrinsics {
    return this.cameras[camera].intrinsics(stream);
  }

  readDepth(camera = 0): DepthImage {
    const image = this.cameras[camera].readDepth(this.instant());
    return { ...image, metres: image.metres.slice() };
  }

  /** The sweep that ends at `end`, which is now or a moment ago. Each beam is cast from the nearest step of the physics. */
  readScan(lidar = 0, end = this.truth.time): Sweep {
    const steps = [...this.past, this.truth];
    const instants: Instant[] = [];
    let i = steps.length - 1;
    return this.lidars[lidar].sweep(end, (time) => {
      const off = (n: number): number => Math.abs(steps[n].time - time);
      while (i > 0 && (steps[i - 1].time >= time || off(i - 1) < off(i))) i--;
      while (i < steps.length - 1 && off(i + 1) <= off(i)) i++;
      return (instants[i] ??= this.instant(steps[i]));
    });
  }

  private stanceAt(pose: Pose2): Stance {
    return this.surroundings.stanceAt(pose, visitorsAt(this.visitors, this.truth.time));
  }

  private stepTo(time: number): void {
    const before = this.truth;
    if (this.lidars.length > 0 && this.past.push(before) > 2 * STEPS_KEPT) this.past.splice(0, STEPS_KEPT);
    const dt = time - before.time;
    const velocity = this.base.respond(before.velocity, before.time, this.clock, dt, this.settings);
    const mean = {
      linear: (before.velocity.linear + velocity.linear) / 2,
      angular: (before.velocity.angular + velocity.angular) / 2,
    };
    const { seconds, mostAcceleration: most } = SUSPENSION;
    const slowing = Math.max(-most, Math.min(most, (before.velocity.linear - velocity.linear) / dt));
    const lean = before.lean + ((slowing * this.settings.brakingPitch - before.lean) * dt) / seconds;
    this.truth = { ...before, time, velocity, lean: Math.abs(lean) < 1e-7 ? 0 : lean };
    if (this.visitors.length > 0) this.stand(before.pose, this.stanceAt(before.pose), 0);
    if (!isAtRest(mean)) this.move(mean, dt);
  }

  /** An obstacle or an edge stops the rover dead. It can drive away, and a round one can still turn. */
  private move(twist: Twist, dt: number): void {
    const { truth } = this;
    const pose = advance(truth.pose, twist, dt);
    const stance = this.stanceAt(pose);
    const hits = stance.gap < 0 && stance.gap < truth.gap;
    const falls = stance.edgeGap < 0 && stance.edgeGap < truth.edgeGap;
    if (!hits && !falls) {
      const { x, y, yaw } = this.touching ?? pose;
      const moved = Math.hypot(pose.x - x, pose.y - y, pose.yaw - yaw);
      if (Math.min(stance.gap, stance.edgeGap, moved) > RELEASE_GAP) this.touching = undefined;
      return this.stand(pose, stance, Math.abs(twist.linear) * dt);
    }
    const round = this.settings.polygon.length === 0;
    const count = this.touching ? 0 : 1;
    this.truth = {
      ...truth,
      pose: round ? { ...truth.pose, yaw: pose.yaw } : truth.pose,
      velocity: { linear: 0, angular: round ? truth.velocity.angular : 0 },
      ...(hits
        ? { leastGap: 0, collisions: truth.collisions + count }
        : { leastEdgeGap: 0, falls: truth.falls + count }),
    };
    this.touching = this.truth.pose;
  }

  private stand(pose: Pose2, { gap, edgeGap, z, pitch, roll }: Stance, driven: number): void {
    const { truth } = this;
    const leastGap = Math.min(truth.leastGap, gap);
    const leastEdgeGap = Math.min(truth.leastEdgeGap, edgeGap);
    const distance = truth.distance + driven;
    this.truth = { ...truth, pose, gap, edgeGap, z, pitch, roll, leastGap, leastEdgeGap, distance };
  }
}
