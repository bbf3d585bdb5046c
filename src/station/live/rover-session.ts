import type { GroundField } from '../../mapping/types';
import { bridgeUrl } from '../../ros/link/socket/address';
import { liveHost } from '../../ros/link/socket/web-socket';
import type { RoverEvent } from '../../ros/types';
import { steadyNow } from '../../runtime/clock';
import { InputError } from '../../runtime/errors';
import { Measurement } from '../measure/measurement';
import { unmeasuredProblem } from '../measure/unmeasured';
import { laneFromTail } from '../mission/attestation';
import type { Profile } from '../profile/schema';
import { footprintOf } from '../profile/settings';
import { baseProblem, findingProblems } from '../protocol/base-faults';
import type { Command } from '../protocol/commands';
import type { Problem, SessionStatus } from '../protocol/notices';
import { MissionRecording } from '../recording/mission-recording';
import { sessionInfo, type Listeners, type Session } from '../session';
import { VolumeView } from '../views/volume-view';
import { GroundWorker } from './ground-worker';
import { needHeapRoom } from './heap-room';
import { MissionRunner, type RunnerHost } from './mission-runner';
import { SetupWatch } from './setup-watch';
import { VideoRelay } from './video-relay';

export interface RoverOptions {
  readonly url: string;
  readonly profile: Profile;
  /** The folder to record into. Absent: no recording. */
  readonly record?: string;
  /** A radius to attest at the first pose. */
  readonly clear?: number;
  /** A lane to attest there, which runs forward from the rover's tail. */
  readonly clearLane?: readonly [length: number, width: number];
  /** Arm at the start. */
  readonly arm?: boolean;
}

/** A `MissionRunner` on this machine, with what the cockpits need of it: commands, views, problems and a recording. */
export class RoverSession implements Session {
  readonly info: Session['info'];
  readonly pilot?: 'teleop';
  private readonly runner: MissionRunner;
  private readonly volume: VolumeView;
  private readonly video: VideoRelay;
  private readonly setup: SetupWatch;
  private readonly recording?: MissionRecording;
  private battery?: SessionStatus['battery'];
  private readonly profile: Profile;
  private readonly unmeasured?: Problem;
  private measurement?: Measurement;
  private closing = false;

  constructor({ url, profile, record, clear, clearLane, arm }: RoverOptions, listeners: Listeners) {
    const host: RunnerHost = {
      ...liveHost(bridgeUrl(url)),
      startMapWorker: (profile, listener) => new GroundWorker(profile, listeners, listener),
    };
    this.info = sessionInfo('rover', url, profile);
    this.profile = profile;
    this.unmeasured = unmeasuredProblem(profile);
    this.pilot = profile.topics.teleop === undefined ? undefined : 'teleop';
    if (record !== undefined)
      this.recording = new MissionRecording({ folder: record, profile, source: url, observe: () => this.status() });
    this.volume = new VolumeView(profile, listeners);
    this.video = new VideoRelay(listeners);
    this.runner = new MissionRunner(url, profile, host, {
      message: (time, message) => this.recording?.message(time, message),
      event: (time, event, age) => this.receive(time, event, age),
      job: (job, image) => this.volume.run(job, image),
      step: (input, output) => {
        this.recording?.step(input, output);
        if (output.command) this.measurement?.published(input.time, output.command);
        for (const event of output.events) listeners.notify({ type: 'event', event });
      },
    });
    this.setup = new SetupWatch(profile, () => this.runner.link.survey(), listeners);
    needHeapRoom(this, true);
    if (clear !== undefined) this.runner.submit({ type: 'attest', radius: clear });
    if (clearLane) this.runner.submit(laneFromTail(footprintOf(profile), ...clearLane));
    if (arm) this.runner.submit({ type: 'arm', unchecked: true });
  }

  get field(): GroundField {
    return this.runner.mission.field;
  }

  status(): SessionStatus {
    const mission = this.runner.mission.status();
    const problems = [
      baseProblem(mission),
      ...findingProblems(mission.findings),
      this.runner.mapProblem,
      this.video.problem,
      this.volume.problem,
      ...mission.setUpProblems,
      ...this.setup.problems,
    ];
    return {
      mission,
      problems: problems.filter((problem) => problem !== undefined),
      battery: this.battery,
      measure: { unmeasured: this.unmeasured, run: this.measurement?.status },
      recording: this.recording?.status(),
    };
  }

  handle(command: Command): void {
    if (this.closing) return;
    switch (command.type) {
      case 'stick': {
        const { linear, angular, deadman, override, look, feel, time } = command;
        const held = { linear, angular, deadman, override, look, feel };
        const stick = this.measurement?.steer(held, this.runner.time, this.runner.decision) ?? held;
        return this.pilot
          ? undefined
          : this.runner.submit({ type: 'stick', stick, age: Math.max(0, steadyNow() - time) });
      }
      case 'arm': {
        const { armingBlockers } = this.runner.mission.status();
        if (armingBlockers.length > 0) throw new InputError(`Cannot arm. ${armingBlockers.join('. ')}.`);
        return this.runner.submit(command);
      }
      case 'disarm':
      case 'emergency-stop':
      case 'release-emergency-stop':
      case 'attest':
      case 'attest-outline':
      case 'use-map':
      case 'trust-lidar':
      case 'steering-help':
      case 'go-to':
      case 'go-back':
      case 'cancel-goal':
        return this.runner.submit(command);
      case 'measure':
        return command.action === 'start' ? this.startMeasuring() : this.measurement?.cancel();
      case 'view-3d':
        return this.volume.set(command);
      default:
        throw new InputError(`"${command.type}" works only in a replay.`);
    }
  }

  async close(): Promise<void> {
    this.closing = true;
    await this.runner.close();
    this.setup.close();
    needHeapRoom(this, false);
    await Promise.all([this.volume.close(), this.recording?.close()]);
  }

  private startMeasuring(): void {
    if (this.pilot)
      throw new InputError("Measuring needs the cockpit's own deadman. Leave topics.teleop out of the profile.");
    // A goal would take the moves' stick for its throttle.
    this.runner.submit({ type: 'cancel-goal' });
    this.measurement = new Measurement(this.profile, () => !this.runner.mission.status().findings?.twist);
  }

  private receive(time: number, event: RoverEvent, age: number): void {
    this.recording?.event(time, event, age);
    this.measurement?.observe(time, event);
    if (event.type === 'video') this.video.relay(event.frame, age);
    if (event.type === 'battery') this.battery = { fraction: event.fraction, volts: event.volts };
  }
}
