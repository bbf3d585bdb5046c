import { scaleTwist, type Twist } from '../../geometry/planar';
import type { GroundField } from '../../mapping/types';
import { filterCommand } from '../../safety/filter';
import type { Motion } from '../../safety/motion';
import type { SpeedCap } from '../../safety/types';
import type { MissionSettings } from '../profile/mission-settings';

/** A command may be faster than the lidar's cap only as far as the ground that needs no lidar allows. */
export function lidarCaps(
  asked: Twist,
  motion: Motion,
  withoutLidar: GroundField | undefined,
  { filter, sensors: { lidarSpeed } }: MissionSettings,
): SpeedCap[] {
  const speed = Math.abs(asked.linear);
  if (!withoutLidar || speed <= lidarSpeed) return [];
  const share = Math.min(1, filter.base.maxSpeed / speed, filter.base.maxTurnRate / Math.abs(asked.angular));
  const { state, sent } = filterCommand(scaleTwist(asked, share), motion, withoutLidar, filter);
  if (state === 'clear') return [];
  return [{ reason: 'lidar-ground', linear: Math.max(lidarSpeed, Math.abs(sent.linear)), angular: Infinity }];
}
