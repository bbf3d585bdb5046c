import { isAtRest } from '../../geometry/planar';
import { RoverLink } from '../../ros/link/rover-link';
import type { LinkHost } from '../../ros/link/socket/types';
import type { EncodedImage, Problem, RosMessage, RoverEvent } from '../../ros/types';
import type { Cancel, Clock } from '../../runtime/clock';
import { ZEROS_SECONDS } from '../../safety/gate';
import type { Decision } from '../../safety/types';
import { FramePacer } from '../mission/frame-pacer';
import { Mission, TICK_SECONDS } from '../mission/mission';
import { packScan } from '../mission/scan-input';
import type { InputEvent, MapJob, MapResult, MissionInput, MissionOutput } from '../mission/types';
import type { Profile } from '../profile/schema';
import { roverSettings } from '../profile/settings';

/** Runs one map job at a time, away from the thread that sends commands. */
export interface MapWorker {
  run(job: MapJob, image: EncodedImage | undefined): void;
  close(): Promise<void>;
}

export interface MapWorkerListener {
  mapped(result: MapResult): void;
  lost(cause: string): void;
}

/** The machine that a mission runs on. The trials simulate it; all else is the code that drives real rovers. */
export interface RunnerHost extends LinkHost {
  startMapWorker(profile: Profile, listener: MapWorkerListener): MapWorker;
}

/** For recording and showing a mission. Nothing here can change a decision. Times are the mission's. */
export interface RunnerObserver {
  message?(time: number, message: RosMessage): void;
  event?(time: number, event: RoverEvent, age: number): void;
  job?(job: MapJob, image: EncodedImage | undefined): void;
  /** After the command, if any, has been published. */
  step?(input: MissionInput, output: MissionOutput): void;
}

/** Joins the pure `Mission` to a clock, a rover and a map worker. */
export class MissionRunner {
  readonly mission: Mission;
  readonly link: RoverLink;
  /** The latest. */
  decision?: Decision;
  mapProblem?: Problem;
  private readonly clock: Clock;
  private readonly startedAt: number;
  private readonly worker: MapWorker;
  private readonly stopTicking: Cancel;
  private readonly pacer: FramePacer;
  private readonly images = new Map<number, EncodedImage>();
  private frames = 0;
  private movedAt = -Infinity;
  private closed = false;

  constructor(
    url: string,
    profile: Profile,
    host: RunnerHost,
    private readonly observer: RunnerObserver = {},
  ) {
    this.clock = host.clock;
    this.startedAt = this.clock.now();
    this.mission = new Mission(profile);
    this.pacer = new FramePacer(profile.map.frameRate);
    this.link = new RoverLink({
      url,
      host,
      settings: { ...roverSettings(profile), depthRate: profile.map.frameRate.moving },
      listener: {
        message: (message) => observer.message?.(this.time, message),
        event: (event, age) => this.receive(event, age),
        link: (link) => this.submit({ type: 'link', link }),
      },
    });
    this.worker = host.startMapWorker(profile, {
      mapped: (result) => this.mapped(result),
      lost: (cause) => this.loseMap(cause),
    });
    this.stopTicking = this.clock.every(TICK_SECONDS, () => this.submit({ type: 'tick' }));
  }

  /** Seconds since the mission began. */
  get time(): number {
    return this.clock.now() - this.startedAt;
  }

  submit(event: InputEvent, result?: MapResult): void {
    if (this.closed) return;
    const input = { ...event, time: this.time };
    const output = this.mission.handle(input, result);
    const { decision, command, job } = output;
    this.decision = decision ?? this.decision;
    if (command) this.link.send(command, this.startedAt + input.time);
    if (decision) this.link.headFor(decision.asked);
    if (command && !isAtRest(command)) this.movedAt = input.time;
    if (job) {
      const image = job.depth && this.images.get(job.depth.frame);
      this.worker.run(job, image);
      this.observer.job?.(job, image);
    }
    if (job || event.type === 'depth') this.dropImages();
    this.pacer.note(input, output);
    this.observer.step?.(input, output);
  }

  /** A rover that was moving gets its second of zeros first. */
  async close(): Promise<void> {
    this.submit({ type: 'disarm', why: 'the mission is ending' });
    await new Promise<void>((done) => this.clock.after(Math.max(0, this.movedAt + ZEROS_SECONDS - this.time), done));
    this.closed = true;
    this.stopTicking();
    await Promise.all([this.link.close(), this.worker.close()]);
  }

  private receive(event: RoverEvent, age: number): void {
    this.observer.event?.(this.time, event, age);
    switch (event.type) {
      case 'odometry':
        return this.submit({ ...event, age });
      case 'tracking-lost':
        return this.submit(event);
      case 'depth': {
        const { image, ...capture } = event.capture;
        if (!this.pacer.takes(capture.topic, this.time, age, capture.T_body_camera)) return;
        this.images.set(this.frames, image);
        return this.submit({ type: 'depth', depth: { ...capture, frame: this.frames++ }, age });
      }
      case 'scan':
        return this.submit({ type: 'scan', scan: packScan(event.capture), age });
      case 'goal':
        return this.submit({ type: 'go-to', goal: event.goal, frame: 'odometry' });
      case 'teleop':
        return this.submit({ type: 'stick', stick: { ...event.twist, deadman: true, override: false }, age });
    }
  }

  private mapped(result: MapResult): void {
    if (result.report) this.mapProblem = undefined;
    if (result.fault) {
      const tip = 'Choose another depth topic, or check the camera driver.';
      this.mapProblem = { severity: 'error', message: `A depth image cannot be used: ${result.fault}`, tip };
    }
    this.submit({ type: 'mapped' }, result);
  }

  private loseMap(cause: string): void {
    const tip = 'It restarts by itself. Attest and arm again.';
    this.mapProblem = { severity: 'error', message: `The map worker failed: ${cause}.`, tip };
    this.submit({ type: 'map-lost' });
  }

  private dropImages(): void {
    const held = this.mission.heldFrames;
    for (const frame of this.images.keys()) if (!held.includes(frame)) this.images.delete(frame);
  }
}
