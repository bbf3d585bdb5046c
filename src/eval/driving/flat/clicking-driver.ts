import type { AssistAction } from '../../../assist/types';
import { AT_REST, outOfFrame, type Vec2 } from '../../../geometry/planar';
import type { Random } from '../../../geometry/random';
import { aimError, SPEED, type Glance, type Script } from './operator';

/** With this many metres of a route left, the operator clicks the next corner. */
const NEXT_CORNER = 0.4;
const THROTTLE = { linear: SPEED, angular: 0 };

export type Click = (action: AssistAction) => void;

/** Clicks each corner on the video in turn, and holds the throttle. Returns the last glance. */
export function* byCorners(route: readonly Vec2[], random: Random, click: Click): Script<Glance> {
  let seen = yield AT_REST;
  for (const [i, [x, y]] of route.entries()) {
    const [dx, dy] = aimError(random);
    const { pose, onMap } = seen;
    const p_body = outOfFrame({ x: 0, y: 0, yaw: -pose.yaw }, [x + dx - pose.x, y + dy - pose.y]);
    const [goalX, goalY] = outOfFrame(onMap, p_body);
    click({ type: 'go-to', goal: { x: goalX, y: goalY } });
    seen = yield* throttle(seen, i < route.length - 1 ? NEXT_CORNER : 0);
    if (seen.assist?.goal?.state === 'no-way') break;
  }
  return seen;
}

/** Holds the throttle until the goal that was just set ends, or has no more than so many metres left. */
export function* throttle(before: Glance, metres = 0): Script<Glance> {
  const old = before.assist?.goal;
  for (;;) {
    const seen = yield THROTTLE;
    const goal = seen.assist?.goal;
    if (!goal || (goal.x === old?.x && goal.y === old.y)) continue;
    if (goal.state === 'arrived' || goal.state === 'no-way') return seen;
    if (goal.state === 'driving' && goal.metres < metres) return seen;
  }
}
