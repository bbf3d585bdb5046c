import { expect, test } from 'vitest';
import { IDENTITY } from '../../src/geometry/se3';
import { createGroundMap, fromPlanar, settingsFrom } from '../../src/index';
import { inspectLidar } from '../../src/station/lidar-check';
import { packScan } from '../../src/station/mission/scan-input';
import { SensorRoster } from '../../src/station/mission/sensor-roster';
import { changeProfile, DEFAULT_PROFILE } from '../../src/station/profile/load';
import { missionSettings } from '../../src/station/profile/mission-settings';
import { ALL_ROUND, lidarMount, renderScan } from '../mapping/support/scans';
import { box, room } from '../mapping/support/world';

const T_body_lidar = lidarMount();
const ROOM = room(-1, -1, 1, 1);
const SWEEPING = { ...ALL_ROUND, timeIncrement: 0.1 / 359 };
const settingsOf = (changes) => missionSettings(changeProfile(DEFAULT_PROFILE, changes));

function fieldAfter(frame, lidar) {
  const map = createGroundMap(settingsFrom({ lidar }).ground, IDENTITY);
  map.integrateScan({ T_body_lidar, ...frame });
  return map.field(2);
}

test('in the library, a scan frees ground only when asked, and too much if its errors are above the bound', () => {
  const scan = renderScan(ROOM, T_body_lidar);
  const long = { ...scan, ranges: scan.ranges.map((range) => range + 0.1) };
  expect(fieldAfter({ scan }).clearance(0, 0)).toBe(0);
  expect(fieldAfter({ scan }, { certifies: true }).clearance(0, 0)).toBeGreaterThan(0.9);
  expect(fieldAfter({ scan: long }, { certifies: true }).clearance(0, 0)).toBeGreaterThan(1);
  expect(fieldAfter({ scan: long }, { certifies: true, noise: { constant: 0.1 } }).clearance(0, 0)).toBeLessThan(1);
});

test('a lidar that sweeps backward frees a pole if the profile names the wrong order, and not by default', () => {
  const bodyAt = (share) => fromPlanar({ x: 0, y: 0, yaw: 0.3 * (share - 1) });
  const scan = renderScan([...ROOM, box(0, 0.7, 0.04, 0.04)], T_body_lidar, SWEEPING, (share) => bodyAt(1 - share));
  const frame = { scan, path: [0, 1].map(bodyAt) };
  expect(fieldAfter(frame, { certifies: true, beamOrder: 'as-listed' }).clearance(0, 0.7)).toBeGreaterThan(0);
  expect(fieldAfter(frame, { certifies: true }).clearance(0, 0.7)).toBe(0);
});

test('scans that are stamped at their end are noticed, and the profile puts them right', () => {
  const capture = { topic: '/scan', stamp: 10, T_body_lidar, scan: renderScan(ROOM, T_body_lidar, SWEEPING) };
  const atEnd = settingsOf({ lidar: { stampedAt: 'end' } });
  const tips = (age, settings) => inspectLidar(capture, age, settings).problems.map(({ tip }) => tip);
  expect(tips(0.01, settingsOf({}))).toEqual(['Set lidar.stampedAt to end.']);
  expect([tips(0.11, settingsOf({})), tips(0.01, atEnd)]).toEqual([[], []]);
  expect(new SensorRoster(atEnd.sensors).hearScan(packScan(capture), 5).scan.stamp).toBeCloseTo(9.9);
});

test("a sensor's own entry overrules its section, whichever form of its topic is named", () => {
  const { sensors } = settingsOf({ sensors: [{ topic: 'rear/depth/compressedDepth', maxRange: 2 }] });
  expect(['/rear/depth', '/front/depth'].map((name) => sensors.camera(name).maxRange)).toEqual([2, 5]);
});
