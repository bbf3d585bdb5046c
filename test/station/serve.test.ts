import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { surefoot } from '../support/cli';
import { openCockpit, serveProcess, testRover, testStation, until } from '../support/station';

async function pushJoystick(sim) {
  const joystick = new WebSocket(sim.url);
  await once(joystick, 'open');
  const topic = '/cmd_vel_teleop';
  joystick.send(JSON.stringify({ op: 'advertise', topic, type: 'geometry_msgs/Twist' }));
  let ticks = 0;
  // While the rover is at rest the operator lets go now and then, as one would after a stop.
  const timer = setInterval(() => {
    const x = sim.truth().velocity.linear === 0 && ticks++ % 25 < 5 ? 0 : 1;
    const msg = { linear: { x, y: 0, z: 0 }, angular: { x: 0, y: 0, z: 0 } };
    joystick.send(JSON.stringify({ op: 'publish', topic, msg }));
  }, 40);
  onTestFinished(() => {
    clearInterval(timer);
    joystick.terminate();
  });
  return joystick;
}

describe('surefoot serve', () => {
  it.each([
    ['ros1', '16UC1'],
    ['ros2', '32FC1'],
  ])('drives a %s rover to a wall from a teleop topic, with flags alone', async (dialect, depthEncoding) => {
    const sim = await testRover({ dialect, depthEncoding, clockOffset: -400, start: { x: 2, y: 0, yaw: 0 } });
    const flags = '--radius 0.3 --height 0.45 --clear 1 --teleop-topic /cmd_vel_teleop --arm --no-record';
    const { output } = await serveProcess('--rover', sim.url, ...flags.split(' '));
    await pushJoystick(sim);

    await until(() => output.stderr.includes('Stopped: obstacle'), 90_000);
    const { pose, collisions, gap } = sim.truth();
    expect(pose.x).toBeGreaterThan(4);
    expect([collisions, gap > 0]).toEqual([0, true]);
  });

  it('tells the terminal of a start circle that is too small, and of a pose jump', async () => {
    const sim = await testRover();
    const flags = '--clear 0.32 --teleop-topic /cmd_vel_teleop --arm --no-record';
    const { output } = await serveProcess('--rover', sim.url, ...flags.split(' '));
    await until(() => output.stderr.includes('--clear 0.32 may be too small'));
    await sim.jumpPose({ x: 2, y: 0, yaw: 0 });
    await until(() => output.stderr.includes('Stopped: the rover’s pose jumped. Odometry moved'));
  });

  it('names a lane for a rover with no room for a circle, and drives it off from a dock on that', async () => {
    const sim = await testRover({ scene: 'flat', start: { x: 0.35, y: 2, yaw: 0 } });
    const flags = ['--rover', sim.url, '--teleop-topic', '/cmd_vel_teleop', '--arm', '--no-record'];
    const asked = await serveProcess(...flags);
    const [, lane] = await until(() => /--clear-lane ([\d.]+,[\d.]+\d)/.exec(asked.output.stderr));
    asked.child.kill();
    await once(asked.child, 'exit');
    await serveProcess(...flags, '--clear-lane', lane);
    await pushJoystick(sim);
    await until(() => sim.truth().pose.x > 1.5, 60_000);
    expect(sim.truth().collisions).toBe(0);
  });

  it('drives a rover that has only a point cloud to a goal from a topic', async () => {
    const sim = await testRover({ depthOutput: 'cloud' });
    const flags = '--clear 1 --teleop-topic /cmd_vel_teleop --goal-topic /goal_pose --arm --no-record';
    const { output } = await serveProcess('--rover', sim.url, ...flags.split(' '));
    await until(() => output.stderr.includes('Ready to drive'));
    const start = sim.truth().pose;
    const socket = await pushJoystick(sim);
    const pose = { position: { x: 2, y: 0.4, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 1 } };
    const goal = { header: { frame_id: 'odom', stamp: { sec: 0, nanosec: 0 } }, pose };
    socket.send(JSON.stringify({ op: 'advertise', topic: '/goal_pose', type: 'geometry_msgs/PoseStamped' }));
    socket.send(JSON.stringify({ op: 'publish', topic: '/goal_pose', msg: goal }));

    await until(() => output.stderr.includes('Goal at 2.00, 0.40: arrived'), 60_000);
    const { pose: end, collisions } = sim.truth();
    expect(Math.hypot(end.x - start.x - 2, end.y - start.y - 0.4)).toBeLessThan(0.3);
    expect(collisions).toBe(0);
  });

  it('keeps a topic-driven rover armed when a cockpit that had the controls is lost', async () => {
    const sim = await testRover();
    const flags = '--clear 1 --teleop-topic /cmd_vel_teleop --arm --no-record';
    const { url, output } = await serveProcess('--rover', sim.url, ...flags.split(' '));
    const [first, second] = [await openCockpit(url), await openCockpit(url)];
    await until(() => output.stderr.includes('Ready to drive from /cmd_vel_teleop.'));
    first.send({ type: 'control', action: 'request' });
    await until(() => second.status.control.holder === 'other');
    first.socket.terminate();
    await until(() => second.status.control.holder === 'teleop');
    expect(second.mission.armed).toBe(true);
  });

  it('shows the simulated rover in 3D when asked', async () => {
    const cockpit = await openCockpit((await serveProcess('--sim', '--no-record')).url);
    cockpit.send({ type: 'view-3d', enabled: true, sliceHeight: 0.3 });
    const streams = ['video', 'certified-near', 'baseline-far', 'surface', 'certified-volume', 'corridors', 'slice-3d'];
    await until(() => streams.every((stream) => cockpit.frames.get(stream)?.payload.length > 100));
    expect(cockpit.notices.find(({ type }) => type === 'session').session).toMatchObject({
      kind: 'sim',
      label: 'office',
    });
    expect(cockpit.status.session.mission.assist.steeringHelp).toBe(true);
  });

  it.each([
    [['--rover', 'http://127.0.0.1:1'], 'not a rosbridge address'],
    [['--sim', 'moon'], 'moon'],
    [['--sim', '--log', 'a.mcap'], 'cannot be used with'],
    [['--log', 'missing.mcap'], 'missing.mcap'],
    [['--sim', '--radius', 'wide'], 'Give a number'],
    [['--sim', '--arm'], '--teleop-topic'],
    [['--clear', '1'], '--rover'],
    [['--sim', '--clear', '1', '--clear-lane', '1,1'], 'cannot be used with'],
    [['--profile', 'missing.yaml'], 'missing.yaml: no such file'],
    [['--tls-cert', 'cert.pem'], '--tls-key'],
  ])('refuses %j in one line', async (flags, cause) => {
    const { code, stdout, stderr } = await surefoot('serve', '--no-open', '--no-record', ...flags);
    expect([code, stdout, stderr.trim().split('\n')]).toEqual([1, '', [expect.stringContaining(cause)]]);
  });

  it('names a port that is in use', async () => {
    const { port } = new URL((await testStation()).url);
    const { code, stderr } = await surefoot('serve', '--no-open', '--port', port);
    expect([code, stderr]).toEqual([1, expect.stringContaining(`port ${port}`)]);
  });
});
