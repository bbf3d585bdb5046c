import type { Twist } from '../../geometry/planar';
import { constantOf } from '../../mapping/drift/jitter';
import { holdTime, SPEED_AVERAGING } from '../../safety/motion';
import { isCredible } from '../../safety/plausibility';
import { FRESH_SLOWING, learntRate, watchSlowing, type Axis, type Slowing } from '../../safety/slowing';
import type { OdometrySample, TrackerState } from '../../safety/tracker';
import { checkTwist, FRESH_TWIST_CHECK, type TwistCheck } from '../../safety/twist-check';
import type { BaseLimits, SpeedCap } from '../../safety/types';
import type { Profile } from '../profile/schema';
import type { MissionSettings } from '../profile/mission-settings';
import { baseLimits } from '../profile/settings';
import { BRAKING_UNSEEN_SPEED, findingProblems, type BaseFindings } from '../protocol/base-faults';
import type { SentCommand } from './in-flight';

/** Plain data. */
export interface BaseCheckState extends Record<Axis, Slowing> {
  readonly twist: TwistCheck;
  /** Present once stops have shown it to be longer than the profile's. */
  readonly deadTime?: number;
  /** The findings that have been told. */
  readonly told?: readonly string[];
}

/** Seconds by which a fall in speed may seem longer than it was. Speeds that are worked out from poses are smoothed. */
const BLUR = { twist: 0.04, poses: 0.12 };
/** A base that waits longer than this to slow, twice running, has more dead time than stated. Once may be the link. */
const LONG_WAIT = 0.04;
const MAX_DEAD_TIME = 1;

/** Holds a base to its profile. Where the base does worse, the safer figure is used for the rest of the mission. */
export class BaseCheck {
  private limits: BaseLimits;
  private readonly stated: BaseLimits;

  /** `state` comes from `save`. */
  constructor(
    private readonly profile: Profile,
    private state: BaseCheckState = { linear: FRESH_SLOWING, angular: FRESH_SLOWING, twist: FRESH_TWIST_CHECK },
  ) {
    this.stated = baseLimits(profile);
    this.limits = { ...this.stated, ...this.learnt() };
  }

  save(): BaseCheckState {
    return structuredClone(this.state);
  }

  /** Settings in which the filter and the tracker always read the base's limits as they now stand. */
  govern(settings: MissionSettings): MissionSettings {
    const live = <Part extends object>(part: Part): Part =>
      Object.defineProperty({ ...part }, 'base', { get: () => this.limits, enumerable: true });
    return { ...settings, filter: live(settings.filter), tracker: live(settings.tracker) };
  }

  /** What has been found since the last call. A figure is told once the stop that shows it is over. */
  takeNotes(): string[] {
    const { linear, angular, told = [] } = this.state;
    if ((linear.ongoingRate ?? angular.ongoingRate) !== undefined) return [];
    const all = findingProblems(this.findings).map(({ message }) => message.replace(/\.$/, ''));
    this.state = { ...this.state, told: all };
    return all.filter((message) => !told.includes(message));
  }

  get findings(): BaseFindings {
    return { learnt: this.learnt(), twist: this.state.twist.fault };
  }

  get caps(): SpeedCap[] {
    const isKnown = this.profile.base.braking !== undefined || this.state.linear.seen;
    return isKnown ? [] : [{ reason: 'braking-unseen', linear: BRAKING_UNSEEN_SPEED, angular: Infinity }];
  }

  /** The sample, less its twist if that cannot be believed. The tracker then works the speed out from the poses. */
  screen(reported: OdometrySample): OdometrySample {
    const sample = reported.twist && isCredible(reported.twist, this.stated) ? reported : withoutTwist(reported);
    const twist = checkTwist(this.state.twist, sample, constantOf(this.profile.drift.motionBound));
    this.state = { ...this.state, twist };
    return twist.fault ? withoutTwist(sample) : sample;
  }

  /** Takes the speed that the tracker has just measured. */
  observe(
    { last, measured, measuredAt, reportsTwist }: TrackerState,
    sent: readonly SentCommand[],
    delay: number,
  ): void {
    const { state, stated, limits } = this;
    const commands = inForceSince(
      measuredAt - delay - (limits.deadTime ?? 0) - SPEED_AVERAGING,
      sent,
      holdTime(limits),
    );
    const blur = reportsTwist && last.twist ? BLUR.twist : BLUR.poses;
    const watch = (axis: Axis, expected: number): Slowing => {
      const sample = { stamp: last.stamp, speed: measured[axis], commands: commands.map((command) => command[axis]) };
      return watchSlowing(state[axis], axis, sample, expected, blur);
    };
    const [linear, angular] = [watch('linear', stated.braking), watch('angular', stated.turnAcceleration)];
    this.state = { ...state, linear, angular };
    const wait = linear.waits.length < 2 ? 0 : Math.min(...linear.waits);
    if (wait > LONG_WAIT) {
      const deadTime = Math.min(
        MAX_DEAD_TIME,
        Math.ceil(100 * ((limits.deadTime ?? 0) + SPEED_AVERAGING + delay + wait + 2 * LONG_WAIT)) / 100,
      );
      this.state = { ...this.state, linear: { ...linear, waits: [] }, deadTime };
    }
    this.limits = { ...stated, ...this.learnt() };
  }

  private learnt(): BaseFindings['learnt'] {
    const { linear, angular, deadTime } = this.state;
    const all = { braking: learntRate(linear), turnAcceleration: learntRate(angular), deadTime };
    return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  }
}

function withoutTwist(sample: OdometrySample): OdometrySample {
  return { ...sample, twist: undefined };
}

/** The commands sent since a time, and the one before them unless the base had timed out of it. */
function inForceSince(since: number, sent: readonly SentCommand[], timeout: number): Twist[] {
  const before = sent.findLastIndex(({ time }) => time <= since);
  const first = before >= 0 && sent[before].time > since - timeout ? before : before + 1;
  return sent.slice(first).map(({ command }) => command);
}
