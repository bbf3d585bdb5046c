import { randomUUID } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { ECHO_TOPIC } from '../../../src/ros/link/commands/echo';
import { AHEAD, linkDrive } from '../../support/link-drive';

/** This base obeys its last command for ever, so only a zero that gets through can stop it. */
function stubbornRoverUnderWay() {
  const drive = linkDrive({ commandTimeout: 0 });
  drive.setOff();
  expect(drive.rover.truth.velocity.linear).toBeGreaterThan(0.4);
  return drive;
}

test('a rosapi call that never returns holds up neither driving nor the emergency stop', () => {
  const drive = stubbornRoverUnderWay();
  drive.configure({ rosapiHangs: true });
  drive.hold(AHEAD, 3, () => drive.station.decision.state === 'stopped');
  expect(drive.rover.truth.velocity.linear).toBeGreaterThan(0.4);
  const { distance } = drive.rover.truth;
  drive.station.submit({ type: 'emergency-stop' });
  drive.hold(AHEAD, 1);
  expect(drive.rover.truth.velocity.linear).toBe(0);
  expect(drive.rover.truth.distance - distance).toBeLessThan(0.15);
});

test('a rosapi that hangs from the start is asked less and less often, and is used once it answers', () => {
  const drive = linkDrive({ rosapiHangs: true, cameraStarted: false });
  const hung = new Set();
  drive.hold(undefined, 20, () => drive.bridge.clients.forEach((client) => client.call && hung.add(client)));
  expect(hung.size).toSatisfy((count) => count >= 3 && count <= 5);
  expect(drive.problems().join()).toMatch(/rosapi does not answer/);
  drive.configure({ rosapiHangs: false });
  drive.wait(20);
  expect(drive.survey().commandType).toBe('twist-stamped');
});

test('a slow rosapi is not taken for a hung one, and does not make odometry look old', () => {
  const drive = linkDrive({ rosapiSeconds: 0.6 });
  drive.wait(3);
  const clients = [...drive.bridge.clients];
  const ages = drive.wait(14).flatMap(({ type, age }) => (type === 'odometry' ? age : []));
  expect(Math.max(...ages)).toBeLessThan(0.1);
  expect([...drive.bridge.clients]).toEqual(expect.arrayContaining(clients.slice(0, 2)));
  expect(drive.problems()).toEqual([]);
});

test('a connection whose input is blocked shows as down, and its successor stops the rover', () => {
  const drive = stubbornRoverUnderWay();
  const [blockedAt, { distance }] = [drive.time, drive.rover.truth];
  drive.configure({ inputBlocked: true });
  drive.hold(AHEAD, 2, () => !drive.status().link.up);
  expect(drive.time - blockedAt).toBeLessThan(0.5);
  expect(drive.status().ages.odometry).toBeLessThan(0.1);
  expect(drive.problems()).toEqual([expect.stringMatching(/^error: The bridge answers, but is not passing commands/)]);
  drive.hold(AHEAD, 1.5);
  expect(drive.rover.truth.velocity.linear).toBe(0);
  expect(drive.rover.truth.distance - distance).toBeLessThan(0.85);
  drive.wait(2);
  drive.hold(AHEAD, 1);
  expect(drive.rover.truth.velocity.linear).toBeGreaterThan(0.4);
});

test('a blocked connection shows as down before any command is tried', () => {
  const drive = linkDrive().begin();
  drive.configure({ inputBlocked: true });
  drive.wait(0.5);
  expect(drive.status().link.up).toBe(false);
});

test("another station's echoes do not hide a blocked connection", () => {
  const drive = linkDrive().begin();
  drive.configure({ inputBlocked: true });
  const other = randomUUID();
  drive.hold(undefined, 0.5, () => {
    // Whichever number this station waits for, the other sends it too.
    for (let number = 0; number < 100; number++)
      drive.bridge.publish({ ...ECHO_TOPIC, message: () => ({ data: `${other} ${number}` }) }, drive.time);
  });
  expect(drive.status().link.up).toBe(false);
});

test.each([0.1, 0.2, 0.8])('a command is not sent if the station froze for %f s while deciding it', (seconds) => {
  const drive = stubbornRoverUnderWay();
  const { mission } = drive.station;
  const handle = mission.handle.bind(mission);
  vi.spyOn(mission, 'handle').mockImplementationOnce((input) => {
    const output = handle(input);
    expect(output.command.linear).toBeGreaterThan(0.4);
    drive.frozen = true;
    drive.wait(seconds);
    return output;
  });
  const heard = vi.spyOn(drive.rover, 'command');
  drive.steer({ linear: 0.45, angular: 0 });
  expect(heard.mock.calls.at(-1)[0]).toEqual({ linear: 0, angular: 0 });
});

test('a base that checks stamps obeys across 250 ms each way', () => {
  expect(linkDrive({ delay: 0.25 }).setOff()).toBeGreaterThan(0.2);
});
