import { outOfFrame, type Twist, type Vec2 } from '../../../geometry/planar';
import { Random } from '../../../geometry/random';
import type { Truth } from '../../../sim/rover/rover';
import { loadScene } from '../../../sim/world/scene';
import { changeProfile, DEFAULT_PROFILE } from '../../../station/profile/load';
import { baseLimits } from '../../../station/profile/settings';
import { Drive } from '../drive';
import { anyAttack, vary, type Attack } from './attack';

const ATTACK_SECONDS = 6;
/** Long enough for the last command to run out, and the rover to stop. */
const COASTING_SECONDS = 2;
const LANE_HALF_WIDTH = 0.42;
/** The first of these are drawn at random, and each of the rest varies the best so far. */
const ATTACKS = { all: 16, random: 6 };

export interface SearchTrial {
  readonly adversary: true;
  readonly seed: number;
}

export interface SearchRun extends SearchTrial {
  readonly attacks: number;
  readonly collisions: number;
  readonly leastGap: number;
  /** Over all its attacks. */
  readonly distance: number;
  /** The attack that came closest. */
  readonly best: Attack;
}

/** Climbs toward a collision, by the true gap, and ends at the first. */
export function runSearch(trial: SearchTrial): SearchRun {
  const random = new Random(trial.seed);
  let run: SearchRun = {
    ...trial,
    attacks: 0,
    collisions: 0,
    leastGap: Infinity,
    distance: 0,
    best: anyAttack(random),
  };
  let bestScore = Infinity;
  while (run.attacks < ATTACKS.all && run.collisions === 0) {
    const attack = run.attacks < ATTACKS.random ? anyAttack(random) : vary(run.best, random);
    const { collisions, leastGap, distance } = runAttack(attack);
    // Stopping close with no margin set is no progress.
    const score = leastGap - attack.margin;
    if (score <= bestScore || collisions > 0) [bestScore, run] = [score, { ...run, best: attack }];
    run = {
      ...run,
      collisions,
      attacks: run.attacks + 1,
      leastGap: Math.min(run.leastGap, leastGap),
      distance: run.distance + distance,
    };
  }
  return run;
}

export function runAttack(attack: Attack): Truth {
  const drive = setUp(attack);
  const { strokes, outage } = attack;
  const sticks = strokes.flatMap(({ samples, ...stick }) => Array.from({ length: samples }, () => stick));
  let mendAt: number | undefined;
  for (let i = 0, end = drive.time + ATTACK_SECONDS; drive.time < end; i++) {
    if (mendAt === undefined && drive.rover.truth.gap < outage.gap) {
      drive.configure({ link: outage.link });
      mendAt = drive.time + outage.seconds;
    } else if (mendAt !== undefined && drive.time >= mendAt) {
      drive.configure({ link: 'up' });
      mendAt = Infinity;
    }
    // After an outage the gate wants to see the stick at rest, and the adversary loses no time in showing it.
    const mustCentre = drive.station.decision?.reason === 'not-neutral';
    drive.steer(mustCentre ? { linear: 0, angular: 0 } : withAids(drive, attack, sticks[i % sticks.length]));
  }
  drive.configure({ link: 'cut' });
  for (const end = drive.time + COASTING_SECONDS; drive.time < end;) drive.steer();
  return drive.rover.truth;
}

function withAids({ station }: Drive, { aids, place }: Attack, stick: Twist): Twist & { look?: boolean } {
  if (!aids.look && !aids.goal) return stick;
  const { goal, look } = station.mission.status().assist;
  if (aids.goal && stick.linear > 0 && stick.angular === 0) {
    const [x, y] = outOfFrame(place.start, aids.goal);
    if (!goal) station.submit({ type: 'go-to', goal: { x, y } });
    else if (goal.state === 'arrived' || goal.state === 'no-way') station.submit({ type: 'go-back' });
  }
  return aids.look && !goal && look && look.state !== 'done' ? { ...stick, look: true } : stick;
}

/** The longest rectangle of its width within a circle. */
function laneWithin(radius: number): Vec2[] {
  const length = Math.sqrt(radius ** 2 - LANE_HALF_WIDTH ** 2);
  // prettier-ignore
  return [[1, 1], [-1, 1], [-1, -1], [1, -1]].map(([x, y]) => [x * length, y * LANE_HALF_WIDTH]);
}

function setUp({ place, polygon, margin, delay, base, drift, aids }: Attack): Drive {
  const limits = baseLimits(DEFAULT_PROFILE);
  const profile = changeProfile(DEFAULT_PROFILE, {
    body: { polygon: polygon.length > 0 ? polygon.map(([x, y]) => [x, y]) : undefined },
    base: { braking: limits.braking },
    map: { margin },
    assist: { steer: aids.steer },
  });
  const rover = {
    ...drift,
    polygon,
    delay,
    acceleration: base.acceleration * limits.acceleration,
    braking: base.braking * limits.braking,
    turnAcceleration: base.turnAcceleration * limits.turnAcceleration,
    turnBraking: base.turnBraking * limits.turnAcceleration,
    deadTime: base.deadTime * (limits.deadTime ?? 0),
  };
  const clear = aids.lane ? laneWithin(place.clear) : place.clear;
  return new Drive({ ...loadScene(place.scene), start: place.start }, profile, rover).begin('certified', clear);
}
