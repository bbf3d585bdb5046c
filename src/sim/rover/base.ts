import { AT_REST, isAtRest, type Twist } from '../../geometry/planar';
import type { BaseSettings } from '../settings';

/** A lagging speed never quite arrives, so it is taken to have arrived when this near. */
const SETTLED = 1e-4;
/** How far a car-like base can turn its wheels, in radians. */
const STEERING_LOCK = 0.7;
/** The longest that the watchdog takes, from the last command that it heard to its zero. */
const WATCHDOG_SECONDS = 0.5;

interface Response {
  readonly speedingUp: number;
  readonly slowing: number;
  readonly lag: number;
}

/** The motor controller: which command it obeys, and how the wheels follow it. Times are seconds since the start. */
export class Base {
  /** How often the watchdog stopped a base that had not stopped by itself. */
  watchdogStops = 0;
  private order = { twist: AT_REST, stamp: -Infinity, stamped: false };
  /** Changes of target, the timeout's included, on their way through the dead time. */
  private readonly pending: { twist: Twist; given: number }[] = [];
  private target = AT_REST;
  private watchdogDue = Infinity;

  /** `clock` is what the rover's clock reads at `time`. A command whose stamp has already timed out is ignored. */
  command(twist: Twist, stamp: number | undefined, time: number, clock: number, settings: BaseSettings): void {
    const stamped = stamp !== undefined && settings.checksStamps;
    const order = { twist, stamp: stamped ? stamp : time, stamped };
    this.watchdogDue = isAtRest(twist) ? Infinity : time + WATCHDOG_SECONDS;
    if (timedOut(order, time, clock, settings)) return;
    this.order = order;
    this.pending.push({ twist, given: time });
  }

  /** The velocity `dt` after `time`. */
  respond(velocity: Twist, time: number, clock: number, dt: number, settings: BaseSettings): Twist {
    if (this.order.twist !== AT_REST && timedOut(this.order, time, clock, settings)) {
      this.order = { ...this.order, twist: AT_REST };
      this.pending.push({ twist: AT_REST, given: time });
    }
    if (settings.watchdog && time >= this.watchdogDue && !isAtRest(this.order.twist)) {
      this.watchdogStops++;
      this.command(AT_REST, clock, time, clock, settings);
    }
    while (this.pending.length > 0 && this.pending[0].given + settings.deadTime < time + dt / 2) {
      this.target = this.pending.splice(0, 1)[0].twist;
    }
    const { acceleration, braking, lag, turnAcceleration, turnBraking, turnLag, wheelbase } = settings;
    const linear = follow(velocity.linear, this.target.linear, dt, { speedingUp: acceleration, slowing: braking, lag });
    if (wheelbase > 0) {
      const steering = Math.max(-STEERING_LOCK, Math.min(STEERING_LOCK, this.target.angular));
      return { linear, angular: (linear * Math.tan(steering)) / wheelbase };
    }
    const turning = { speedingUp: turnAcceleration, slowing: turnBraking ?? turnAcceleration, lag: turnLag };
    return { linear, angular: follow(velocity.angular, this.target.angular, dt, turning) };
  }
}

function timedOut(order: Base['order'], time: number, clock: number, { commandTimeout }: BaseSettings): boolean {
  return (order.stamped ? clock : time) - order.stamp >= (commandTimeout || Infinity);
}

/** A speed that must change its sign slows to zero, and spends the rest of `dt` speeding up. */
function follow(speed: number, target: number, dt: number, response: Response): number {
  const error = target - speed;
  if (error === 0 || dt <= 0) return speed;
  const lagged = response.lag > 0 && Math.abs(error) > SETTLED ? Math.exp(-dt / response.lag) : 0;
  const wanted = target - error * lagged;
  const slowing = speed * error < 0;
  const most = (slowing ? response.slowing : response.speedingUp) * dt;
  const next = Math.max(speed - most, Math.min(speed + most, wanted));
  return speed * next < 0 ? follow(0, target, dt - Math.abs(speed) / response.slowing, response) : next;
}
