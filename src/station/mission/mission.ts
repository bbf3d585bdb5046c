import { Assistant, startAssist } from '../../assist/assistant';
import { toPlanar, type Twist } from '../../geometry/planar';
import type { GroundField } from '../../mapping/types';
import { watchBase } from '../../safety/base-watch';
import { checkGate, MAX_AGE, release, type Conditions } from '../../safety/gate';
import { OUTLINE_SPACING } from '../../safety/margin';
import type { Motion } from '../../safety/motion';
import { startTracker, Tracker, type OdometrySample } from '../../safety/tracker';
import type { SpeedCap, Stick } from '../../safety/types';
import type { Profile } from '../profile/schema';
import { missionSettings, type MissionSettings } from '../profile/mission-settings';
import type { MissionEvent, MissionStatus } from '../protocol/notices';
import { applyAction } from './actions';
import { afterFrame, alarmCaps } from './alarms';
import { BaseCheck } from './base-check';
import { motionAt, remember } from './in-flight';
import { lidarCaps } from './lidar-cap';
import { MapFeed, NOTHING_KNOWN, startMapFeed } from './map-feed';
import { baseEvent, contradictionEvent, decisionEvent, floorEvents, sensorEvent } from './narration';
import type { Reading } from './reading-queues';
import { SensorRoster } from './sensor-roster';
import { freshState, type MissionState, type SavedMission } from './state';
import { armingBlockers, describe } from './status';
import type { Action, MapResult, MissionInput, MissionOutput } from './types';

/** Whoever runs a mission sends `tick` this often, in seconds. It bounds how late stale data is noticed. */
export const TICK_SECONDS = 0.04;
/** A stick that has not changed waits for the tick, so a fast input device cannot flood the link. */
const MIN_REPEAT_SECONDS = 0.02;

/**
 * One rover's drive, as a pure state machine: no clock, no I/O, no randomness. The live station, the trials and replay
 * all feed it the same inputs, so the same inputs give the same decisions.
 */
export class Mission {
  private readonly settings: MissionSettings;
  private readonly state: MissionState;
  private readonly assistant: Assistant;
  private readonly roster: SensorRoster;
  private readonly base: BaseCheck;
  private tracker?: Tracker;
  private feed?: MapFeed;
  private events: MissionEvent[] = [];

  constructor(profile: Profile, saved?: SavedMission) {
    this.base = new BaseCheck(profile, structuredClone(saved?.base));
    this.settings = this.base.govern(missionSettings(profile));
    this.state = saved ? structuredClone(saved.state) : freshState();
    this.assistant = new Assistant(this.settings.filter, saved?.assist ?? startAssist(profile.assist.steer === true));
    this.tracker = saved?.tracker && new Tracker(this.settings.tracker, saved.tracker);
    this.feed = saved?.feed && new MapFeed(this.settings.timeline, saved.feed);
    this.roster = new SensorRoster(this.settings.sensors, saved?.sensors);
  }

  /** Plain data from which the constructor continues exactly. */
  save(): SavedMission {
    const { state, tracker, feed, roster, assistant } = this;
    return {
      state: structuredClone(state),
      tracker: tracker?.save(),
      feed: feed?.save(),
      sensors: roster.save(),
      assist: assistant.save(),
      base: this.base.save(),
    };
  }

  /** The map in use, as the filter sees it now. */
  get field(): GroundField {
    return this.feed?.field ?? NOTHING_KNOWN;
  }

  /** The depth frames whose pixels a job may still need. */
  get heldFrames(): number[] {
    return this.feed?.heldFrames ?? [];
  }

  /** Times must not decrease. A `mapped` input comes with the result of the outstanding job. */
  handle(input: MissionInput, result?: MapResult): MissionOutput {
    this.state.time = input.time;
    this.events = [];
    const decided = this.take(input, result) ? this.decide() : {};
    for (const note of this.assistant.takeNotes()) this.tell(...note);
    const job = this.feed?.nextJob(this.roster.lidarCertifies);
    const plan = job && this.assistant.request(input.time, () => this.roster.sights(this.settings.ground));
    return { ...decided, job: plan ? { ...job, plan } : job, events: this.events };
  }

  status(): MissionStatus {
    const motion = this.motion();
    const status = describe(
      this.state,
      this.roster,
      this.tracker?.now,
      this.conditions(),
      motion,
      this.field,
      this.settings,
    );
    return {
      ...status,
      findings: this.base.findings,
      assist: this.assistant.status(status.pose, status.decision, motion),
    };
  }

  /** Returns whether the input calls for a decision now, rather than at the next tick. */
  private take(input: MissionInput, result?: MapResult): boolean {
    const { state } = this;
    switch (input.type) {
      case 'tick':
        this.withdrawSilent();
        return true;
      case 'stick':
        return this.steer(input.stick, input.age);
      case 'odometry':
        return this.follow(input.odometry, input.age);
      case 'tracking-lost':
        this.tracker?.loseTracking();
        return true;
      case 'depth':
        return this.offer(this.roster.hearDepth(input.depth, state.time - input.age));
      case 'scan':
        return this.offer(this.roster.hearScan(input.scan, state.time - input.age));
      case 'link': {
        const changed = state.link.up !== input.link.up;
        if (changed) this.tell(input.link.up ? 'note' : 'link-lost', input.link.up ? 'Link up' : 'Link lost');
        state.link = input.link;
        return changed;
      }
      case 'mapped':
        return result !== undefined && this.adopt(result);
      case 'map-lost':
        this.startFeed();
        this.loseCertificate('note', 'The map worker failed and both maps were lost');
        return true;
      default:
        this.act(input);
        return true;
    }
  }

  private steer(stick: Stick, age: number): boolean {
    const { state } = this;
    const before = state.stick;
    state.stick = stick;
    state.stickAt = state.time - age;
    const keys = ['linear', 'angular', 'deadman', 'override', 'look', 'feel'] as const;
    return keys.some((key) => stick[key] !== before?.[key]) || state.time - state.decidedAt >= MIN_REPEAT_SECONDS;
  }

  private follow(reported: OdometrySample, age: number): boolean {
    const { state } = this;
    const sample = this.base.screen(reported);
    state.odometryTransit = age;
    if (!this.tracker || !this.feed) {
      this.tracker = new Tracker(this.settings.tracker, startTracker(sample, state.time - age));
      this.startFeed();
      if (state.earlyAttest) this.act(state.earlyAttest);
      return false;
    }
    const tracked = this.tracker.update(sample, state.time - age);
    if (tracked.kind === 'step') this.feed.move(sample.stamp, tracked.step, tracked.clockJumped);
    if (tracked.kind === 'step') this.base.observe(this.tracker.now, state.sent, state.link.delay);
    for (const note of this.base.takeNotes()) this.tell('note', note);
    if (tracked.kind !== 'jump') return false;
    this.feed.dropCertified(sample.stamp, this.tracker.now.T_map_body);
    if (!state.poseJumped) this.loseCertificate('pose-jump', 'The pose jumped, so the certified map was dropped');
    state.poseJumped = true;
    return true;
  }

  private loseCertificate(kind: MissionEvent['kind'], message: string): void {
    this.state.armed = this.state.attested = this.state.footprintClear = false;
    this.assistant.forgetPlaces();
    this.tell(kind, message);
  }

  private offer(reading: Reading | undefined): false {
    if (reading) this.feed?.offer(reading);
    return false;
  }

  private withdrawSilent(): void {
    for (const { name, edit } of this.roster.takeSilent(this.state.time)) {
      this.feed?.edit(edit);
      this.events.push(...sensorEvent(this.state, name, true));
    }
  }

  private adopt(result: MapResult): boolean {
    const { state } = this;
    const { report, scans = [], view, plan } = result;
    const revived = this.roster.mapped(this.feed?.adopt(result) ?? [], state.time);
    for (const name of revived) this.events.push(...sensorEvent(state, name, false));
    if (plan) this.assistant.adopt(plan);
    if (report && view && this.roster.facesForward(view.topic)) state.zeroFraction = report.zeroFraction;
    if (report?.floor && view) this.roster.sawFloor(view.topic, report.floor);
    this.events.push(...floorEvents(state, report?.floor, this.roster.setUpProblems));
    const contradicting = [report, ...scans].find((one) => one && one.contradictions > 0);
    state.alarms = afterFrame(state.alarms, state.time, contradicting !== undefined, view);
    if (!contradicting) return view?.blocked === true;
    state.contradictions++;
    const sensor = contradicting === report ? 'camera' : 'lidar';
    this.events.push(...contradictionEvent(state, sensor, contradicting.worstContradiction));
    return true;
  }

  private act(action: Action): void {
    const { state, feed, roster, assistant, settings } = this;
    applyAction(action, {
      state,
      feed,
      roster,
      assistant,
      tracker: this.tracker?.now,
      footprint: settings.filter.footprint,
      mayArm: () => armingBlockers(this.conditions()).length === 0,
      tell: (kind, message) => this.tell(kind, message),
    });
  }

  private decide(): Pick<MissionOutput, 'decision' | 'command'> {
    const { state } = this;
    const { time, link, stick } = state;
    const checked = checkGate(state.gate, this.conditions(), time);
    const { field } = this;
    const transitDelay = link.delay + state.odometryTransit;
    const motion = this.motion();
    const capsFor = (asked: Twist): SpeedCap[] => [
      ...this.base.caps,
      ...alarmCaps(state.alarms, time, asked, field),
      ...lidarCaps(asked, motion, this.feed?.withoutLidar, this.settings),
    ];
    const caps = stick ? capsFor(stick) : [];
    const { tracker, feed, assistant } = this;
    const depthAt = this.roster.sightAt;
    const decision = assistant.decide(
      { stick, shut: checked.shut, motion, transitDelay, field, caps },
      tracker && feed && { time, pose: toPlanar(tracker.now.T_map_body), depthAt, seenOnly: feed.seenOnly, capsFor },
    );
    const released = release(checked.state, decision.sent, link.up, time);

    this.events.push(...decisionEvent(state, decision, assistant.active));
    Object.assign(state, { gate: released.state, decision, decidedAt: time });
    // Nothing reaches into the footprint across a certified outline, and only a blind move can bring something in.
    if (decision.clearance >= OUTLINE_SPACING / 2) state.footprintClear = true;
    else if ((decision.reason === 'override' || assistant.active === 'feel') && decision.sent.linear !== 0)
      state.footprintClear = false;
    this.watchBase(released.publish ? decision.sent : undefined, transitDelay);
    if (!released.publish) return { decision };
    state.sent = remember(state.sent, { time, command: decision.sent });
    this.tracker?.commanded(decision.sent, time, link.delay);
    return { decision, command: decision.sent };
  }

  private watchBase(command: Twist | undefined, lag: number): void {
    const { state, tracker } = this;
    const isFresh = tracker && !tracker.now.lost && state.time - tracker.now.measuredAt < lag + MAX_AGE.odometry;
    const observation = { time: state.time, command, measured: isFresh ? tracker.velocity : undefined, lag };
    const watch = watchBase(state.baseWatch, observation, this.settings.filter.base);
    this.events.push(...baseEvent(state, watch));
    state.baseWatch = watch;
  }

  private conditions(): Conditions {
    const { time, armed, emergencyStop, link, poseJumped, stick, stickAt } = this.state;
    const tracker = this.tracker?.now;
    const ageOf = (then?: number): number => (then === undefined ? Infinity : time - then);
    return {
      armed,
      emergencyStop,
      poseJumped,
      stick,
      linkUp: link.up,
      linkDelay: link.delay,
      setUpWrong: this.roster.setUpProblems.length > 0,
      trackingLost: tracker?.lost ?? false,
      odometryAge: ageOf(tracker?.measuredAt),
      depthAge: ageOf(this.roster.sightAt),
      inputAge: ageOf(stickAt),
    };
  }

  private motion(): Motion {
    const { time, link, sent, footprintClear } = this.state;
    const odometry = this.tracker && { twist: this.tracker.velocity, measuredAt: this.tracker.now.measuredAt };
    return { ...motionAt(time, odometry, sent, link.delay), footprintClear };
  }

  private startFeed(): void {
    const now = this.tracker?.now;
    this.feed =
      now && new MapFeed(this.settings.timeline, startMapFeed(this.state.map, now.last.stamp, now.T_map_body));
    this.roster.forgetAges();
  }

  private tell(kind: MissionEvent['kind'], message: string): void {
    this.events.push({ time: this.state.time, kind, message });
  }
}
