import { AT_REST, outOfFrame, type Twist } from '../../../geometry/planar';
import type { GroundField } from '../../../mapping/types';
import { filterCommand } from '../../../safety/filter';
import type { FilterSettings } from '../../../safety/types';
import { SimRover } from '../../../sim/rover/rover';
import type { Scene } from '../../../sim/world/scene';
import { distanceTo, obstacles } from '../../../sim/world/solids';
import { motionAt, remember, type SentCommand } from '../../../station/mission/in-flight';
import type { Glance } from './operator';

const STICK_SECONDS = 0.05;

/** The yardstick: the same rover and filter, on the true walls and a perfect link. */
export class TrueMapDrive {
  readonly rover: SimRover;
  private readonly field: GroundField;
  private sent: SentCommand[] = [];
  private blocked = false;

  constructor(
    scene: Scene,
    private readonly settings: FilterSettings,
  ) {
    this.rover = new SimRover(scene);
    const walls = obstacles(scene.solids, this.rover.settings.height);
    this.field = {
      clearance: (x, y) => distanceTo(walls, ...outOfFrame(this.rover.truth.pose, [x, y])),
      nearestBlocker: (x, y) => ({ kind: 'obstacle', x, y }),
    };
  }

  glance(): Glance {
    const { time, pose, velocity } = this.rover.truth;
    return { time, pose, speed: velocity.linear, onMap: pose, blocked: this.blocked };
  }

  steer(asked: Twist = AT_REST): void {
    const { time, velocity } = this.rover.truth;
    const motion = motionAt(time, { twist: velocity, measuredAt: time }, this.sent, 0);
    const { sent, blockedAt } = filterCommand(asked, motion, this.field, this.settings);
    this.blocked = blockedAt !== undefined;
    this.sent = remember(this.sent, { time, command: sent });
    this.rover.command(sent, this.rover.clock);
    this.rover.advanceTo(time + STICK_SECONDS);
  }
}
