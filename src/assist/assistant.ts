import { AT_REST, composePlanar, isAtRest, type Pose2, type Twist, type Vec2 } from '../geometry/planar';
import type { GroundField } from '../mapping/types';
import { decide, type Situation } from '../safety/decide';
import { isNeutral } from '../safety/gate';
import type { Motion } from '../safety/motion';
import { lastCommandPath, posesAlong } from '../safety/rollout';
import type { Decision, SpeedCap, Stick } from '../safety/types';
import { feelTheWay } from './feel';
import { forecast } from './follow';
import {
  adoptRoute,
  continueJourney,
  describeJourney,
  isSameGoal,
  journeyRequest,
  startJourney,
  type Journey,
} from './journey';
import { describeOffer, holdLook, offerRequest, watchDriving, type LookOffer } from './look-offer';
import { decideManoeuvre, type AssistSettings } from './manoeuvre';
import type { Moment } from './moment';
import { distance, placeOf } from './path';
import type { Plan, PlanRequest } from './plan/types';
import type { Sight } from './sight';
import { decideWithHelp } from './steer';
import { isHeld, takesOver, throttled } from './throttle';
import { extendLately, extendTrail } from './trail';
import type { Aid, AssistStatus, Goal } from './types';

/** A trail of fewer points leads nowhere. */
const SHORTEST_TRAIL = 3;

/** Plain data. */
export interface AssistState {
  steeringHelp: boolean;
  readonly trail: Vec2[];
  /** The end of the way that the rover came, with its loops left in. */
  readonly lately: Vec2[];
  place?: Vec2;
  journey?: Journey;
  offer: LookOffer;
  mustRelease: boolean;
  active?: Aid;
  heldSince?: number;
  feelOffered: boolean;
  /** Counts up whenever the planner's answer to an earlier question would no longer be wanted. */
  question: number;
}

export function startAssist(steeringHelp: boolean): AssistState {
  return {
    steeringHelp,
    trail: [],
    lately: [],
    offer: { tried: [] },
    mustRelease: false,
    feelOffered: false,
    question: 0,
  };
}

type Note = readonly [kind: 'goal' | 'note', message: string];

export interface Surroundings {
  readonly time: number;
  readonly pose: Pose2;
  /** When the newest depth in the map was measured. */
  readonly depthAt: number;
  /** The map with unseen ground counted as free. */
  readonly seenOnly: GroundField;
  /** The speed caps depend on the way that the rover goes, and a manoeuvre's is not the stick's. */
  capsFor(asked: Twist): SpeedCap[];
}

/** Stands between the stick and `decide`. It only proposes: every command that it returns has come out of `decide`. */
export class Assistant {
  private readonly state: AssistState;
  private notes: Note[] = [];

  /** `from` comes from `startAssist` or `save`. */
  constructor(
    private readonly settings: AssistSettings,
    from: AssistState,
  ) {
    this.state = structuredClone(from);
  }

  get active(): Aid | undefined {
    return this.state.active;
  }

  save(): AssistState {
    return structuredClone(this.state);
  }

  /** What has happened since the last call, in words for the log. */
  takeNotes(): Note[] {
    return this.notes.splice(0);
  }

  useSteeringHelp(on: boolean): void {
    if (on !== this.state.steeringHelp) this.notes.push(['note', `Steering help is ${on ? 'on' : 'off'}`]);
    this.state.steeringHelp = on;
  }

  /** A publisher may repeat its goal, and that must not start the journey again. */
  goTo(goal: Goal): void {
    const { journey } = this.state;
    if (journey && journey.ending?.state !== 'no-way' && isSameGoal(journey.goal, goal)) return;
    this.begin(startJourney(goal));
    this.notes.push(['goal', `Goal set at (${goal.x.toFixed(2)}, ${goal.y.toFixed(2)})`]);
  }

  goBack(): void {
    const { trail, place } = this.state;
    if (!place || trail.length < SHORTEST_TRAIL) return;
    this.begin(startJourney({ x: trail[0][0], y: trail[0][1] }, [place, ...trail.toReversed()]));
    this.notes.push(['goal', 'Goal set at the start of the trail']);
  }

  /** Ends a goal and a look. A stick that was only the throttle must not then drive the rover straight on. */
  cancel(): void {
    const { state } = this;
    if (state.journey && !state.journey.ending) this.notes.push(['goal', 'Goal cancelled']);
    state.mustRelease ||= state.journey !== undefined;
    state.journey = undefined;
    state.offer = { tried: [] };
    state.question++;
  }

  /** For when earlier places no longer compare with later ones. */
  forgetPlaces(): void {
    this.cancel();
    this.state.trail.length = this.state.lately.length = 0;
    this.state.place = undefined;
  }

  decide(situation: Situation, around: Surroundings | undefined): Decision {
    const { state } = this;
    const { stick, shut } = situation;
    if (around) this.travel(placeOf(around.pose));
    if (stick && isNeutral(stick)) state.mustRelease = false;
    state.active = undefined;
    const free = around && stick && !shut;
    if (free && state.journey && (takesOver(stick, this.settings.base) || this.isDrivingOn(stick))) {
      this.cancel();
      state.mustRelease = false;
    }
    const decision = free ? this.propose(situation, stick, around) : decide(situation, this.settings);
    if (!around) return decision;

    state.heldSince = isHeld(decision) ? (state.heldSince ?? around.time) : undefined;
    if (state.active !== 'look' && !state.journey) {
      watchDriving(state.offer, around.pose, free ? decision.asked : AT_REST, this.heldFor(around.time));
    }
    if (isHeld(decision)) state.feelOffered = ['never-seen', 'lapsed', 'no-reading'].includes(decision.reason ?? '');
    else if (!isAtRest(decision.sent)) state.feelOffered = false;
    return decision;
  }

  /** A question for the planner, to go with a map job. */
  request(time: number, sights: () => Sight[]): PlanRequest | undefined {
    const { journey, offer, question } = this.state;
    const asked = journey ? journeyRequest(journey, time, this.heldFor(time)) : offerRequest(offer, time);
    return asked && { ...asked, id: question, sights: sights() };
  }

  adopt(plan: Plan): void {
    const { journey, offer, question } = this.state;
    if (plan.id !== question) return;
    if (journey) this.noteEnding(journey, () => adoptRoute(journey, plan, this.state.lately));
    else if (offer.held) offer.offered = plan.look;
  }

  status(pose: Pose2 | undefined, { asked }: Decision, motion: Motion): AssistStatus {
    const { steeringHelp, active, journey, offer, feelOffered, trail, mustRelease } = this.state;
    const path = isAtRest(asked) ? [] : posesAlong(lastCommandPath(asked, motion, this.settings.base));
    const look = journey?.looking?.look;
    return {
      steeringHelp,
      active,
      askedPath: pose ? path.map((ahead) => composePlanar(pose, ahead)) : [],
      goal: journey && describeJourney(journey, active === 'goal'),
      look: look ? { ...look, state: 'looking' } : describeOffer(offer, active === 'look'),
      feelOffered,
      canGoBack: trail.length >= SHORTEST_TRAIL,
      mustRelease,
    };
  }

  private propose(situation: Situation, stick: Stick, around: Surroundings): Decision {
    const { state, settings } = this;
    const { journey } = state;
    const { maxSpeed, maxTurnRate } = settings.base;
    const instead = (twist: Twist): Decision =>
      decideManoeuvre({ ...situation, stick: { ...stick, ...twist }, caps: around.capsFor(twist) }, settings);
    if (stick.override) return decide(situation, settings);
    if (stick.look) {
      state.active = 'look';
      return instead(holdLook(state.offer, this.moment(situation, around, { linear: maxSpeed, angular: maxTurnRate })));
    }
    if (isAtRest(stick)) return decide(situation, settings);
    if (stick.feel) {
      state.active = 'feel';
      return feelTheWay(situation, around.seenOnly, settings);
    }
    if (journey) {
      const top = throttled(stick, settings.base);
      const command = this.noteEnding(journey, () => continueJourney(journey, this.moment(situation, around, top)));
      state.active = 'goal';
      state.mustRelease = journey.ending !== undefined;
      return instead(command);
    }
    if (state.mustRelease) return instead(AT_REST);
    const helped = state.steeringHelp ? decideWithHelp(situation, stick, settings) : undefined;
    if (helped) state.active = 'steer';
    return helped ?? decide(situation, settings);
  }

  /** After an arrival, a fresh push is the operator's own driving. */
  private isDrivingOn(stick: Stick): boolean {
    return this.state.journey?.ending?.state === 'arrived' && !this.state.mustRelease && !isNeutral(stick);
  }

  private begin(journey: Journey): void {
    Object.assign(this.state, { journey, offer: { tried: [] }, mustRelease: false, question: this.state.question + 1 });
  }

  private travel(here: Vec2): void {
    const { journey, place, trail, lately } = this.state;
    if (journey && place) journey.driven += distance(place, here);
    extendTrail(trail, here);
    extendLately(lately, here);
    this.state.place = here;
  }

  private noteEnding<Result>(journey: Journey, step: () => Result): Result {
    const before = journey.ending;
    const result = step();
    const { ending } = journey;
    if (ending && !before)
      this.notes.push(['goal', ending.why ? `No way to the goal. ${ending.why}` : 'Arrived at the goal']);
    return result;
  }

  private heldFor(time: number): number {
    return time - (this.state.heldSince ?? time);
  }

  private moment(situation: Situation, { time, pose, depthAt }: Surroundings, top: Twist): Moment {
    const { base } = this.settings;
    const expected = composePlanar(pose, forecast(situation, base));
    const { measured } = situation.motion;
    return { time, pose: expected, measured, depthAt, heldFor: this.heldFor(time), top, base };
  }
}
