import { isAtRest, type Twist } from '../../geometry/planar';
import { between, type Pose } from '../../geometry/se3';
import { norm } from '../../geometry/vec3';
import { MAX_AGE } from '../../safety/gate';
import type { MissionInput, MissionOutput } from './types';

/** Frames a second, from each camera. */
export interface FrameRates {
  readonly moving: number;
  readonly parked: number;
}

/** Metres and radians. A pose that stays this near to one place is parked, however it jitters. */
const STILL = { distance: 0.02, angle: 0.02 };
/** The rover counts as moving for this many seconds after it last moved or was asked to. */
const SETTLING = 1;
/** Skipping must never let depth grow older than this, which leaves the next frame time to be late and to be mapped. */
const FRESH = 0.7 * MAX_AGE.depth;
/** After these the map, or what the operator wants of it, is new. */
const WAKING = new Set<MissionInput['type']>(['attest', 'arm', 'use-map', 'map-lost', 'tracking-lost']);

interface Stream {
  /** When the last frame that was taken was measured. */
  takenAt: number;
  /** When the next is due, at the moving rate. */
  dueAt: number;
  arrivedAt: number;
  T_body_camera?: Pose;
}

/**
 * Chooses which of a camera's frames are worth their time and their room in the log. A frame that is skipped never
 * reaches the mission, just as if the link had not carried it, so skipping can only leave less space certified.
 */
export class FramePacer {
  private readonly streams = new Map<string, Stream>();
  private T_odom_anchor?: Pose;
  private movedAt = 0;

  constructor(private readonly rates: FrameRates) {}

  /** Hears every step of the mission. */
  note(input: MissionInput, { decision, command }: MissionOutput): void {
    const isAsked = [decision?.asked, command].some((twist?: Twist) => twist && !isAtRest(twist));
    if (isAsked || WAKING.has(input.type)) this.movedAt = input.time;
    if (input.type !== 'odometry') return;
    const { T_odom_body } = input.odometry;
    if (this.T_odom_anchor && isNear(this.T_odom_anchor, T_odom_body)) return;
    this.T_odom_anchor = T_odom_body;
    this.movedAt = input.time;
  }

  /** Whether to take a frame that arrives now. `age` is given for depth, which must stay fresh for the gate. */
  takes(topic: string, time: number, age?: number, T_body_camera?: Pose): boolean {
    const stream = this.streams.get(topic) ?? { takenAt: -Infinity, dueAt: -Infinity, arrivedAt: time };
    this.streams.set(topic, stream);
    const nextArrival = 2 * time - stream.arrivedAt;
    stream.arrivedAt = time;

    // A link that stalls delivers frames in a burst, so they are spaced by when they were measured.
    const measuredAt = time - (age ?? 0);
    const hasPanned = !!T_body_camera && !!stream.T_body_camera && !isNear(stream.T_body_camera, T_body_camera);
    const isMoving = hasPanned || time - this.movedAt < SETTLING;
    const isWanted = isMoving || measuredAt - stream.takenAt >= 1 / this.rates.parked;
    const isNeeded = age !== undefined && nextArrival - stream.takenAt > FRESH;
    if (!isNeeded && !(isWanted && measuredAt >= stream.dueAt)) return false;

    // A late frame lets the next come early, so that a camera at about this rate loses none.
    const period = 1 / this.rates.moving;
    stream.dueAt = Math.min(measuredAt, Math.max(stream.dueAt, measuredAt - period)) + period;
    Object.assign(stream, { takenAt: measuredAt, T_body_camera });
    return true;
  }
}

function isNear(a: Pose, b: Pose): boolean {
  const { R, t } = between(a, b);
  return norm(t) <= STILL.distance && (R[0] + R[4] + R[8] - 1) / 2 >= Math.cos(STILL.angle);
}
