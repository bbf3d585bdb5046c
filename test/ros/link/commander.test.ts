import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { Commander } from '../../../src/ros/link/commands/commander';
import { TWIST_STAMPED } from '../../../src/ros/messages/type-names';

const AHEAD = { linear: 0.5, angular: 0 };
const CMD_VEL = { name: '/cmd_vel', type: TWIST_STAMPED };

/** A healthy connection that keeps each command as its topic and speed. */
function connect() {
  const sent = [];
  const callOnConnection = ({ op, topic, msg }) => op === 'publish' && sent.push([topic, msg.twist.linear.x]);
  const ros = Object.assign(new EventEmitter(), { callOnConnection });
  return { sent, confirmed: 0, isFlowing: () => true, connection: { ros, isOpen: true, heartbeat: { base: 0 } } };
}

function driving(stamping = (time) => ({ time })) {
  const [commander, control] = [new Commander(stamping), connect()];
  commander.attach(control, CMD_VEL, 0);
  commander.send(AHEAD, 2);
  return { commander, control };
}

test("stamped motion waits until the rover's time is known", () => {
  expect(driving().control.sent).toEqual([['/cmd_vel', 0.5]]);
  expect(driving(() => ({})).control.sent).toEqual([['/cmd_vel', 0]]);
});

test('a topic that is given up in motion gets a zero', () => {
  const { commander, control } = driving();
  commander.attach(control, { ...CMD_VEL, name: '/base/cmd_vel' }, 2.1);
  expect(control.sent.at(-1)).toEqual(['/cmd_vel', 0]);
});

test('after a connection is lost in motion, zeros go on until one follows the warm-up of the next', () => {
  const [{ commander }, next] = [driving(), connect()];
  commander.attach(next, CMD_VEL, 3);
  for (const now of [3.1, 5]) commander.tick(now);
  expect(next.sent).toEqual(Array(2).fill(['/cmd_vel', 0]));
  next.confirmed = 5.1;
  commander.tick(5.2);
  expect([commander.mayBeMoving, next.sent.length]).toEqual([false, 2]);
});
