import { IDENTITY } from '../geometry/se3';
import { sweepTime } from '../geometry/scan';
import type { Vec3 } from '../geometry/vec3';
import { scanReach } from '../mapping/scan/outline';
import { PlacedScan } from '../mapping/scan/placed-scan';
import { sensorName } from '../ros/sensors';
import type { Problem, ScanCapture } from '../ros/types';
import type { MissionSettings } from './profile/mission-settings';

/** A lidar with more of its beams unread than this leaves wedges of unseen ground that stop the rover. */
const MANY_UNREAD = 0.1;

export interface LidarReport {
  readonly topic: string;
  readonly beams: number;
  /** From the first beam to the last, in radians. */
  readonly fieldOfView: number;
  /** In the body frame. */
  readonly position: Vec3;
  readonly upsideDown: boolean;
  /** The share of beams that hold a reading, or that count as out of range. */
  readonly readings: number;
  /** How far it can free ground, and whether the profile lets it. */
  readonly reach: number;
  readonly certifies: boolean;
  /** The median age of a scan's stamp on arrival, in seconds. */
  readonly age: number;
}

/** What one scan shows of a lidar's set-up. */
export function inspectLidar(
  { topic, T_body_lidar, scan }: ScanCapture,
  age: number,
  { sensors, ground }: MissionSettings,
): { report: LidarReport; problems: Problem[] } {
  const settings = sensors.lidar(sensorName(topic));
  const { unreadFraction } = new PlacedScan(IDENTITY, { scan, T_body_lidar }, settings, ground);
  const problems: Problem[] = [];
  if (unreadFraction > MANY_UNREAD) {
    problems.push({
      severity: 'warning',
      message: `${Math.round(100 * unreadFraction)}% of the beams on ${topic} give no reading, and free nothing.`,
      tip: 'Uncover the lidar. If they are only out of range, see lidar.zeroIsFar and lidar.noReturn.',
    });
  }
  // No scan can arrive before its last beam was measured.
  if (settings.stampedAt === 'start' && age < sweepTime(scan) / 2) {
    problems.push({
      severity: 'warning',
      message: `Scans on ${topic} arrive sooner after their stamps than a sweep takes, so they are stamped at its end.`,
      tip: 'Set lidar.stampedAt to end.',
    });
  }
  const report = {
    topic,
    beams: scan.ranges.length,
    fieldOfView: Math.abs(scan.angleIncrement) * (scan.ranges.length - 1),
    position: T_body_lidar.t,
    upsideDown: T_body_lidar.R[8] < 0,
    readings: 1 - unreadFraction,
    reach: scanReach(scan.angleIncrement, settings),
    certifies: settings.certifies,
    age,
  };
  return { report, problems };
}
