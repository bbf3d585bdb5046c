// Drawing an 848 x 480 frame holds the simulator up for 20 ms or more, and its odometry and pings with it. No real rover
// waits like that. So this one goes round one circle whatever it is told, and its pictures are drawn beforehand.
import { SimServer } from '../../src/sim/bridge/server';
import { SimRover } from '../../src/sim/rover/rover';
import { CameraTopics } from '../../src/sim/topics/camera-topics';
import { RoverNode } from '../../src/sim/topics/rover-node';
import { DEFAULT_SCENE, loadScene } from '../../src/sim/world/scene';

const LAP_SECONDS = 12;
const TWIST = { linear: 0.1, angular: (2 * Math.PI) / LAP_SECONDS };

const drawn = new Map();
const { images } = CameraTopics.prototype;
CameraTopics.prototype.images = function (stream, folder, forms) {
  const moment = Math.round(1000 * (this.rover.truth.time % LAP_SECONDS));
  const kept = Object.entries(forms).map(([form, draw]) => {
    const key = `${this.camera.setup.name} ${folder} ${form} ${moment}`;
    return [form, () => drawn.get(key) ?? drawn.set(key, draw()).get(key)];
  });
  return images.call(this, stream, folder, Object.fromEntries(kept));
};

/** The rover's server would keep the benchmark waiting for ever for a station that has failed. */
export function endWith(station) {
  return station.on('exit', (code) => code && process.exit(code));
}

/** It offers raw topics only, which cost the station most. Its server lasts as long as the process. */
export async function startCirclingRover(settings) {
  const build = () => {
    const raw = { ...settings, compressedDepth: 'none', compressedColour: 'none' };
    const rover = new SimRover(loadScene(DEFAULT_SCENE), raw, Date.now() / 1000);
    rover.base.respond = () => TWIST;
    return rover;
  };
  drawn.clear();
  const node = new RoverNode(build());
  for (let time = 0; time < LAP_SECONDS; time += 0.005) for (const { message } of node.runTo(time)) message();
  return new SimServer(build(), { truth: () => {}, command: () => {} }).listen(0);
}
