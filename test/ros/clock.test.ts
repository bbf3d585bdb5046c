import { describe, expect, test } from 'vitest';
import { Random } from '../../src/geometry/random';
import { RoverClock } from '../../src/ros/clock/rover-clock';
import { Heartbeat } from '../../src/ros/link/socket/heartbeat';
import { Pacer } from '../../src/ros/link/streams/pacer';

const TRANSIT = 0.03;

/**
 * Twenty seconds of 30 Hz odometry and 4 Hz probes over a link with jitter. `rover(t)` is the stamps' clock, `bridge(t)`
 * rosapi's, and `held(t)` how long a message measured at t waits where pings cannot see it.
 */
function run({ rover, bridge = rover, held = () => 0 }) {
  const random = new Random(1);
  const arrivals = [];
  for (let t = 0, at = 0; t < 20; t += 1 / 30) {
    at = Math.max(at, t + held(t) + random.uniform(0.005, TRANSIT));
    arrivals.push({ t, at });
  }
  for (let t = 0; bridge && t < 20; t += 0.25) arrivals.push({ t, at: t + random.uniform(0.005, 0.02), probe: true });
  const clock = new RoverClock();
  return arrivals
    .sort((a, b) => a.at - b.at)
    .flatMap(({ t, at, probe }) => {
      if (probe) return clock.probe(bridge(t), t - 0.005, at) ?? [];
      clock.observe(rover(t), at, TRANSIT);
      const age = clock.age(rover(t), at, TRANSIT);
      return {
        t,
        age,
        trueAge: at - t,
        lead: clock.time(at) - rover(at),
        olderAge: clock.age(rover(t - 0.5), at, TRANSIT),
      };
    });
}

const CLOCKS = {
  'minutes off': (t) => 1.7e9 + 600 + t,
  'at a third of our speed': (t) => t / 3,
  'at 0.95 of our speed': (t) => 0.95 * t,
  'at three times our speed': (t) => 3 * t,
  'set back by a minute': (t) => 100 + t - (t > 5 ? 60 : 0),
  'set back by a second': (t) => 100 + t - (t > 5 ? 1 : 0),
  'set forward': (t) => 100 + t + (t > 5 ? 60 : 0),
  'paused for a while': (t) => 100 + Math.min(t, 2) + Math.max(0, t - 5),
};
const BRIDGES = { agrees: undefined, 'is missing': false, 'is on another clock': (t) => 1.8e9 + t };

describe.for(Object.keys(BRIDGES))("when the bridge's time %s", (kind) => {
  const bridge = BRIDGES[kind];

  test.for(Object.keys(CLOCKS))('a clock %s gives ages that are never too small, and soon close', (name) => {
    const rover = CLOCKS[name];
    const rate = rover(20) - rover(19);
    const samples = run({ rover, bridge });
    for (const { age, trueAge } of samples) expect(age).toBeGreaterThanOrEqual(trueAge);
    for (const { age, olderAge, lead } of samples.filter(({ t }) => t > 9)) {
      expect(age).toBeLessThan(0.1 * Math.max(1, rate));
      expect(olderAge).toBeGreaterThan(0.47 * Math.max(1, rate));
      expect(Math.abs(lead / rate)).toBeLessThan(0.05);
    }
  });

  test('a repeated stamp grows old', () => {
    const samples = run({ rover: (t) => Math.min(t, 5), bridge });
    for (const { t, age } of samples) expect(age).toBeGreaterThanOrEqual(t - 5 - 0.05);
  });

  test('a burst after a stall is as old as it really is', () => {
    const samples = run({ rover: (t) => t, bridge, held: (t) => (t > 5 && t < 8 ? 8 - t : 0) });
    for (const { age, trueAge } of samples) expect(age).toBeGreaterThanOrEqual(trueAge - 0.01);
    expect(samples.at(-1).age).toBeLessThan(0.1);
  });
});

test.for([
  ['from the start', () => 2],
  ['that grows without end', (t) => t],
])("the bridge's time shows a queue on the rover %s", ([, held]) => {
  for (const { t, age, trueAge } of run({ rover: (t) => t, held })) {
    if (t + trueAge < 20) expect(age).toBeGreaterThanOrEqual(trueAge - 0.01);
  }
});

test('pings bound the time on a link with a standing queue, whatever the stamps say', () => {
  const heartbeat = new Heartbeat(0);
  heartbeat.pong(heartbeat.ping(0), 0.02);
  const numbers = Array.from({ length: 100 }, (_, i) => heartbeat.ping(1 + i / 40));
  heartbeat.pong(numbers[20], 3.5);
  expect(heartbeat.transit(3.5)).toBeCloseTo(2 - 0.01, 9);
  expect(heartbeat.delay(3.5)).toBeCloseTo(2, 9);
  heartbeat.pong(12345, 3.5);
  expect(heartbeat.backlog(3.5)).toBeGreaterThan(1.9);
});

test('paced images drain their queue on a slow link, and return to full rate on a quick one', () => {
  const pacer = new Pacer(0.6);
  const inFlight = [];
  const ages = [];
  for (let t = 0, lastSent = -1, linkFree = 0; t < 30; t += 1 / 30) {
    while (inFlight[0]?.arrives <= t) {
      const { sent, arrives } = inFlight.shift();
      ages.push({ t, age: arrives - sent });
      pacer.frame(arrives - sent, arrives);
    }
    if (t - lastSent < pacer.interval) continue;
    linkFree = Math.max(t, linkFree) + (t < 20 ? 0.3 : 0.005);
    inFlight.push({ sent: (lastSent = t), arrives: linkFree });
  }
  const slow = ages.filter(({ t }) => t > 5 && t < 20);
  expect(Math.max(...slow.map(({ age }) => age))).toBeCloseTo(0.3, 9);
  expect(slow.length).toBeGreaterThan(15 * 1.5);
  expect(pacer.interval).toBeLessThan(1 / 30);
});

test.each([
  ['small frames come as fast as the camera gives them', 100e3, 10, 1 / 30, 0],
  ['large ones come a little faster than is of use', 814e3, 10, 0.1, 0.08],
  ['and never slower, however large', 20e6, 10, 0.1, 0.08],
  ['unless nobody has said what is of use', 20e6, undefined, 1 / 30, 0],
])('on a fast link, %s', (_, bytes, enough, below, above) => {
  const pacer = new Pacer(0.6, enough);
  for (let time = 0; time < 5; time += 0.1) pacer.frame(0.001, time, bytes);
  expect(pacer.interval).toSatisfy((interval) => interval < below && interval > above);
});
