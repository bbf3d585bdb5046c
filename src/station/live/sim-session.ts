import { startSimulator, type SimOptions, type Simulator } from '../../sim/simulator';
import { footprintOf } from '../profile/settings';
import type { Command } from '../protocol/commands';
import type { SessionStatus } from '../protocol/notices';
import type { Listeners, Session } from '../session';
import { RoverSession, type RoverOptions } from './rover-session';

/** The simulated rover, driven through its socket like any other. The truth goes to the cockpit and nowhere else. */
export class SimSession implements Session {
  readonly info: Session['info'];
  readonly pilot: Session['pilot'];

  constructor(
    readonly simulator: Simulator,
    readonly rover: RoverSession,
  ) {
    this.info = { ...rover.info, kind: 'sim', label: simulator.scene.name, walls: simulator.walls };
    this.pilot = rover.pilot;
    // A simulator that fails shows as a lost link.
    simulator.ended.catch(() => undefined);
  }

  status(): SessionStatus {
    const { pose, collisions, falls } = this.simulator.truth();
    return { ...this.rover.status(), truth: { pose, collisions, falls } };
  }

  handle(command: Command): void {
    this.rover.handle(command);
  }

  async close(): Promise<void> {
    await this.rover.close();
    await this.simulator.close();
  }
}

/** The simulated rover takes the profile's body. From the cockpit it has steering help, unless the profile says otherwise. */
export async function openSim(
  sim: SimOptions,
  options: Omit<RoverOptions, 'url'>,
  listeners: Listeners,
): Promise<SimSession> {
  const { assist, topics } = options.profile;
  const profile = { ...options.profile, assist: { ...assist, steer: assist.steer ?? topics.teleop === undefined } };
  const footprint = footprintOf(profile);
  const simulator = await startSimulator({
    ...(footprint.kind === 'circle' ? { radius: footprint.radius } : { polygon: footprint.vertices }),
    height: profile.body.height,
    ...sim,
  });
  return new SimSession(simulator, new RoverSession({ ...options, profile, url: simulator.url }, listeners));
}
