import { AT_REST, isAtRest, type Twist } from '../geometry/planar';
import type { BaseLimits } from './types';

/** A way in which odometry does not follow the commands. */
export type BaseFault = 'not-stopping' | 'wrong-way' | 'not-moving' | 'not-turning' | 'turns-otherwise';

type Axis = keyof Twist;

/** Slower commands may be inside the motors' dead band, and slower measurements may be noise. */
const LEAST: Twist = { linear: 0.05, angular: 0.15 };
/** A base that makes less than this share of what it is told is not following. */
const LEAST_SHARE = 0.2;
/** A turn rate outside these shares of the commands is not the one that the filter checked. */
const TURN_SHARES = { least: 0.6, most: 1.3 };
/** Seconds allowed on top of what the profile and the link explain, and then seconds over which speeds are averaged. */
const GRACE = 0.5;
const WINDOW = 0.5;

interface AxisWatch {
  /** The sign of the commands being watched. Absent while there is nothing to judge. */
  readonly way?: number;
  /** By then the base should have responded. */
  readonly from: number;
  /** The slowest of those commands. */
  readonly least: number;
  /** The fastest that the base may be going once all commands so far have arrived. */
  readonly most: number;
  /** The present window's length, and the motion in it. */
  readonly seconds: number;
  readonly made: number;
  /** The sizes of the commands, with their times, back to the oldest that could still be having an effect. */
  readonly sizes?: readonly (readonly [time: number, size: number])[];
  /** It stands until a later window finds otherwise. */
  readonly fault?: BaseFault;
}

/** Plain data. */
export interface BaseWatch extends Record<Axis, AxisWatch> {
  readonly time: number;
}

export interface BaseObservation {
  readonly time: number;
  /** Absent while nothing is being published. */
  readonly command?: Twist;
  /** Absent while odometry is late or lost. */
  readonly measured?: Twist;
  /** From sending a command to hearing odometry that was measured as it arrived. */
  readonly lag: number;
}

const EMPTY = { seconds: 0, made: 0 };
const IDLE: AxisWatch = { from: 0, least: 0, most: 0, ...EMPTY };
export const FRESH_BASE_WATCH: BaseWatch = { time: 0, linear: IDLE, angular: IDLE };

/** Compares odometry with the commands. Once the rover has stopped and the station is silent, others may drive it. */
export function watchBase(watch: BaseWatch, now: BaseObservation, base: BaseLimits): BaseWatch {
  const step = (axis: Axis): AxisWatch => watchAxis(watch[axis], axis, now, now.time - watch.time, base);
  return { time: now.time, linear: step('linear'), angular: step('angular') };
}

/** The gravest fault that stands. */
export function baseFault({ linear, angular }: BaseWatch): BaseFault | undefined {
  return angular.fault === 'not-stopping' ? angular.fault : (linear.fault ?? angular.fault);
}

function watchAxis(before: AxisWatch, axis: Axis, now: BaseObservation, dt: number, base: BaseLimits): AxisWatch {
  const { time, command, measured, lag } = now;
  const [gaining, losing] =
    axis === 'linear' ? [base.acceleration, base.braking] : [base.turnAcceleration, base.turnAcceleration];
  const told = Math.abs(command?.[axis] ?? 0);
  const sizes = axis === 'angular' ? withSize(before, now, told, base) : undefined;
  const watch = {
    ...before,
    sizes,
    least: Math.min(before.least, told),
    most: Math.max(told, before.most - losing * dt),
  };
  const way = command ? wayOf(command, axis) : watch.way === undefined ? undefined : 0;
  if (way !== watch.way) {
    const response = Math.max(before.most, Math.abs(measured?.[axis] ?? 0)) / losing + (LEAST_SHARE * told) / gaining;
    return { ...watch, ...EMPTY, way, least: told, from: time + lag + (base.deadTime ?? 0) + response + GRACE };
  }
  if (way === undefined || !measured || time < watch.from) return watch;

  // A station that was frozen has seen nothing of the time that it missed.
  const span = Math.min(dt, WINDOW / 4);
  const [seconds, made] = [watch.seconds + span, watch.made + span * measured[axis]];
  if (seconds < WINDOW) return { ...watch, seconds, made };
  const speed = made / seconds;
  if (way !== 0) {
    const fault = motionFault(way * speed, watch.least, axis, command) ?? turnFault(watch, way * speed);
    return { ...watch, ...EMPTY, fault };
  }
  if (Math.abs(speed) > LEAST[axis]) return { ...watch, ...EMPTY, fault: 'not-stopping' };
  const fault = watch.fault === 'not-stopping' ? undefined : watch.fault;
  return { ...watch, ...EMPTY, way: command && way, fault };
}

function wayOf(command: Twist, axis: Axis): number | undefined {
  if (isAtRest(command)) return 0;
  return Math.abs(command[axis]) < LEAST[axis] ? undefined : Math.sign(command[axis]);
}

function withSize(
  { sizes = [] }: AxisWatch,
  { time, lag }: BaseObservation,
  size: number,
  base: BaseLimits,
): AxisWatch['sizes'] {
  const fastest = sizes.reduce((most, earlier) => Math.max(most, earlier[1]), size);
  const memory = WINDOW + GRACE / 2 + lag + (base.deadTime ?? 0) + fastest / base.turnAcceleration;
  const kept = sizes.filter((earlier) => earlier[0] > time - memory);
  kept.push([time, size]);
  return kept;
}

/** A car-like base turns at the rate sent at just one speed, so the fault stands once it has been found. */
function turnFault({ sizes, fault, from }: AxisWatch, rate: number): BaseFault | undefined {
  if (fault === 'turns-otherwise') return fault;
  if (!sizes || sizes[0][0] < from - GRACE) return undefined;
  const asked = sizes.map(([, size]) => size);
  const isOff = rate < TURN_SHARES.least * Math.min(...asked) || rate > TURN_SHARES.most * Math.max(...asked) + 0.03;
  return isOff ? 'turns-otherwise' : undefined;
}

function motionFault(speed: number, told: number, axis: Axis, command = AT_REST): BaseFault | undefined {
  if (speed >= LEAST_SHARE * told) return undefined;
  // Steering turns a rover the other way when it reverses.
  if (speed <= -LEAST[axis] && axis === 'angular' && command.linear <= -LEAST.linear) return 'turns-otherwise';
  if (speed <= -LEAST[axis]) return 'wrong-way';
  return axis === 'linear' ? 'not-moving' : 'not-turning';
}
