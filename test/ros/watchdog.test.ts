import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const [RIG, WATCHDOG] = ['../support/watchdog-rig.py', '../../examples/cmd_vel_watchdog.py'].map((path) =>
  join(import.meta.dirname, path),
);
const LAST_COMMAND_AT = 3;

test.skipIf(spawnSync('python3', ['--version']).error).each([
  ['Twist', 0],
  ['TwistStamped', 0],
  ['TwistStamped', 2],
])(
  'the example watchdog sends one zero %s within 0.5 s of the last command, with the clock stepped back %d s (needs python3)',
  (type, back) => {
    const [zero, ...more] = JSON.parse(execFileSync('python3', ['-B', RIG, WATCHDOG, type, `${back}`]));
    expect([zero, more]).toEqual([
      { type, zero: true, at: zero.at, stamp: type === 'Twist' ? null : zero.at - back },
      [],
    ]);
    expect(zero.at - LAST_COMMAND_AT).toSatisfy((seconds) => seconds > 0.4 && seconds <= 0.5);
  },
);
