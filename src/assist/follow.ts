import { advance, AT_REST, wrapAngle, type Pose2, type Twist } from '../geometry/planar';
import type { Situation } from '../safety/decide';
import type { BaseLimits } from '../safety/types';
import { after, bearing, clamp, distance, lengthOf, placeOf, progressAlong, type Path } from './path';

/** The rover aims at the path this far on. A longer aim cuts corners, and a shorter one weaves. */
const AIM = { metres: 0.22, seconds: 0.3 };
/** Through a narrow place it drives no faster than this, in m/s, and aims no further. A door spares a centimetre or two. */
const NARROW = { speed: 0.3, aim: 0.18 };
/** Radians off course at which it stops to turn on the spot, and at which it drives on. */
const PIVOT = { from: 0.65, until: 0.15 };
/** It has arrived within so many metres, and faces the right way within so many radians. */
const NEAR = 0.012;
/** It does not turn on the spot to gain less than this. */
const NEAR_ENOUGH = 0.06;
const FACING = 0.04;
/** Slowing is planned at this share of the base's rates, so that a late command does not overshoot. */
const GENTLE = 0.5;
/** Per second: how quickly the last of an error is taken up. */
const GAIN = 4;
const FORECAST_STEP = 0.02;

/** A path being driven. Plain data. */
export interface Course {
  /** What is left of it. */
  path: Path;
  readonly reverse: boolean;
  readonly narrow?: boolean;
  pivoting: boolean;
}

/** Pure pursuit at no more than `top`. It shortens the course as it goes, and returns nothing at the end. */
export function follow(course: Course, pose: Pose2, top: Twist, base: BaseLimits): Twist | undefined {
  const here = placeOf(pose);
  const reach = course.narrow ? NARROW.aim : AIM.metres + AIM.seconds * top.linear;
  course.path = after(course.path, progressAlong(course.path, here, 2 * AIM.metres + top.linear));
  const [aim] = after(course.path, reach);
  const left = lengthOf(course.path);
  if (left < NEAR) return undefined;

  const off = wrapAngle(bearing(here, aim) - pose.yaw + (course.reverse ? Math.PI : 0));
  course.pivoting = Math.abs(off) > (course.pivoting ? PIVOT.until : PIVOT.from);
  if (course.pivoting) return left < NEAR_ENOUGH ? undefined : pivot(off, top, base);
  const curvature = (2 * Math.sin(off)) / Math.max(distance(here, aim), NARROW.aim);
  const speed = Math.min(
    top.linear,
    course.narrow ? NARROW.speed : Infinity,
    approach(left, base.braking),
    (GENTLE * top.angular) / Math.abs(curvature),
  );
  return { linear: course.reverse ? -speed : speed, angular: speed * curvature };
}

/** Turns on the spot to a heading, and returns nothing once there. */
export function face(yaw: number, pose: Pose2, top: Twist, base: BaseLimits): Twist | undefined {
  const off = wrapAngle(yaw - pose.yaw);
  return Math.abs(off) < FACING ? undefined : pivot(off, top, base);
}

function pivot(off: number, top: Twist, base: BaseLimits): Twist {
  return { linear: 0, angular: Math.sign(off) * Math.min(top.angular, approach(Math.abs(off), base.turnAcceleration)) };
}

function approach(left: number, rate: number): number {
  return Math.min(GAIN * left, Math.sqrt(2 * GENTLE * rate * left));
}

/**
 * Where the commands already sent will have put the rover when the next arrives, in its frame as last measured. Steering
 * from there takes the link's delay out of the loop. It is a best guess, and nothing safe rests on it.
 */
export function forecast({ motion, transitDelay }: Situation, base: BaseLimits): Pose2 {
  const { measured, inFlight, lag, sent } = motion;
  let pose: Pose2 = { x: 0, y: 0, yaw: 0 };
  let { linear, angular } = measured;
  // The lag is a bound. What the odometry cannot show yet was sent within a round trip of its arrival.
  const unanswered = sent ? Math.max(0, lag - transitDelay) + sent.delay : lag;
  for (let left = unanswered; left > 0; left -= FORECAST_STEP) {
    const command = sent ? (sent.commands.findLast(({ age }) => age >= left)?.twist ?? AT_REST) : inFlight;
    const seconds = Math.min(FORECAST_STEP, left);
    const slowing = linear * (command.linear - linear) < 0;
    linear += clamp(command.linear - linear, (slowing ? base.braking : base.acceleration) * seconds);
    angular += clamp(command.angular - angular, base.turnAcceleration * seconds);
    pose = advance(pose, { linear, angular }, seconds);
  }
  return pose;
}
