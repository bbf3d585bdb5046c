import { outOfFrame, wrapAngle, type Pose2, type Vec2 } from '../../geometry/planar';
import { bearing, distance, placeOf } from '../path';
import type { Sight } from '../sight';
import type { Look } from '../types';
import { Search, type Cost } from './search';
import type { Terrain } from './terrain';
import type { Needs } from './types';
import { inView, lineOfSight } from './visibility';
import { SPARE, type Passage } from './wanted';

/** Viewpoints lie within this many metres of the rover. */
export const LOOK_RANGE = 1.5;
const NODE_SPACING = 0.025;
/** Headings are tried this many radians apart. */
const HEADING_STEP = Math.PI / 18;
/** A look turns one way, and may first glance so many radians the other way, to see both sides of a door. */
const SWEEPS = [0, 0.35, 0.7].flatMap((glance) => [1, -1].map((direction) => ({ direction, glance })));
/** What a passage with room to spare is worth, and what a metre and a radian cost, in seconds. */
const SECONDS = { passage: 70, metre: 2, radian: 2 };
/** A look must promise this share of a passage's worth more than the rover has now. */
const LEAST_GAIN = 0.05;
/** A passage is shut, and a look no use, unless its first sections come within this many metres of being wide enough. */
const MUST_OPEN = { sections: 3, within: 0.015 };
/** A cell that is only just in view counts as this much further from the route, times how surely it is seen. */
const PARTLY_SEEN = 0.12;
/** The rover must be on its onward line this many metres before the place that it could not pass. */
const LINED_UP = 0.35;
/** Clearance beyond the rover's need: the least at a viewpoint, and enough on the way there. */
const ROOM = { least: 0.012, ample: 0.08 };
/** A pose this near to one that was tried would show the same. One more try can undo the drift since the first. */
const SAME = { metres: 0.08, radians: 0.25, tries: 2 };
/** At most this many places are judged, the cheapest to reach first. */
const MOST_PLACES = 300;

export interface ViewQuestion extends Passage {
  readonly pose: Pose2;
  /** The place that the rover must then pass, and its heading there. */
  readonly onward: Pose2;
  readonly sights: readonly Sight[];
  readonly tried: readonly Pose2[];
  /** The filter has found the passage shut, however it seems here. */
  readonly isShut: boolean;
}

/** Searches positions and headings in certified space for the look that leaves a passage widest, at least cost. */
export function findLook(terrain: Terrain, question: ViewQuestion, needs: Needs): Look | undefined {
  const here = placeOf(question.pose);
  // A rover whose own outline is not certified may be unable to turn.
  if (terrain.certified(...here) < needs.toPass - needs.margin) return undefined;
  const columns = Math.ceil((2 * LOOK_RANGE) / NODE_SPACING);
  const grid = { x: here[0] - LOOK_RANGE, y: here[1] - LOOK_RANGE, cell: NODE_SPACING, columns, rows: columns };
  const search = new Search(grid, here, certifiedCost(terrain, here, needs));
  const views = new Views(terrain, question, needs);
  views.judge(here, 0, -1);
  let judged = 0;
  for (const { node, place, total } of search.reach()) {
    if (judged > MOST_PLACES || !views.mayImprove(SECONDS.metre * total, 0)) break;
    // The best view is often from as far back as there is room, so the rim of that room is tried more closely.
    const spare = terrain.certified(...place) - needs.toTurn;
    const [i, j] = [node % columns, Math.floor(node / columns)];
    const isTried = spare < ROOM.least + NODE_SPACING ? (i + j) % 3 === 0 : i % 4 === 0 && j % 4 === 0;
    if (spare < ROOM.least || !isTried || distance(here, place) < SAME.metres) continue;
    judged++;
    views.judge(place, total, node);
  }
  if (!views.best) return undefined;
  const { node, reverse, glance, viewpoint } = views.best;
  const ground = question.wanted.map(({ place }) => place);
  return { path: node < 0 ? [here] : search.pathTo(node), reverse, glance, viewpoint, ground };
}

/** Keeps the best of the looks that it has judged. */
class Views {
  best?: Omit<Look, 'path' | 'ground'> & { readonly node: number; readonly worth: number };
  /** For each wanted cell, from 0 to 1. */
  private readonly seen: Float64Array;
  private readonly unhidden: Float64Array;
  private readonly banks: Float64Array;
  private readonly opennessNow: number;
  private readonly narrowest: number;
  private readonly broadest: number;
  /** A sensor swings round the turning axis, so its line of sight is taken from about this far toward the ground. */
  private readonly lever: number;

  constructor(
    private readonly terrain: Terrain,
    private readonly question: ViewQuestion,
    private readonly needs: Needs,
  ) {
    const { wanted, widest, sights, pose, onward } = question;
    this.seen = new Float64Array(wanted.length);
    this.unhidden = new Float64Array(wanted.length);
    this.banks = new Float64Array(2 * widest.length);
    [this.narrowest, this.broadest] = [Math.min(...widest), Math.max(...widest)];
    this.lever = Math.max(...sights.map(({ origin }) => Math.hypot(...origin))) / 2;
    this.opennessNow = question.isShut ? 0 : this.openness(0, this.lossOf(distance(placeOf(pose), placeOf(onward)), 0));
  }

  /** Whether a look that cost this much could be the best, if it saw everything. */
  mayImprove(seconds: number, lossAfter: number): boolean {
    const most = (this.openAt(this.narrowest - lossAfter) + this.openAt(this.broadest - lossAfter)) / 2;
    return most >= this.opennessNow + LEAST_GAIN && SECONDS.passage * most - seconds > (this.best?.worth ?? -Infinity);
  }

  /** The rover arrives forwards or backwards, turns on the spot, and sees all that it turns past. */
  judge(place: Vec2, metres: number, node: number): void {
    const { pose, onward } = this.question;
    const [x, y] = place;
    const [ahead, left] = outOfFrame({ x: 0, y: 0, yaw: -onward.yaw }, [onward.x - x, onward.y - y]);
    // What cannot be passed cannot be looked at from beyond.
    if (ahead < LINED_UP && metres > 0) return;
    const slant = Math.atan2(left, Math.max(ahead - LINED_UP, LINED_UP / 2));
    const [metresThere, metresOn] = [distance(placeOf(pose), place), Math.hypot(ahead, left)];
    const tried = this.question.tried.filter((other) => distance(placeOf(other), place) < SAME.metres);
    this.unhidden.fill(NaN);

    for (const reverse of metres > 0 ? [false, true] : [false]) {
      const arrival = metres > 0 ? bearing(placeOf(pose), place) + (reverse ? Math.PI : 0) : pose.yaw;
      for (const { direction, glance } of SWEEPS) {
        const from = arrival - direction * glance;
        this.seen.fill(0);
        for (let swept = 0; swept < Math.PI - HEADING_STEP / 2; swept += HEADING_STEP) {
          const turned = turn(pose.yaw, arrival) + glance + swept;
          const spent = SECONDS.metre * (metres + metresOn) + SECONDS.radian * (turned + Math.abs(slant));
          if (!this.mayImprove(spent, this.lossOf(metresOn, Math.abs(slant)))) break;
          const viewpoint = { x, y, yaw: wrapAngle(from + direction * swept) };
          this.see(viewpoint);
          const turnOn = turn(viewpoint.yaw, onward.yaw + slant);
          const [cost, lossAfter] = [spent + SECONDS.radian * turnOn, this.lossOf(metresOn, turnOn + Math.abs(slant))];
          if (!this.mayImprove(cost, lossAfter)) continue;
          const openness = this.openness(this.lossOf(metresThere, turned), lossAfter);
          const worth = SECONDS.passage * openness - cost;
          if (openness < this.opennessNow + LEAST_GAIN || worth <= (this.best?.worth ?? -Infinity)) continue;
          if (tried.filter((other) => turn(other.yaw, viewpoint.yaw) < SAME.radians).length >= SAME.tries) continue;
          this.best = { node, viewpoint, glance: glance > 0 ? wrapAngle(from) : undefined, reverse, worth };
        }
      }
    }
  }

  private see(viewpoint: Pose2): void {
    const { seen, unhidden, question } = this;
    const [cos, sin] = [Math.cos(viewpoint.yaw), Math.sin(viewpoint.yaw)];
    for (let i = 0; i < seen.length; i++) {
      const { place } = question.wanted[i];
      for (const sight of question.sights) {
        const sure = seen[i] < 1 ? inView(sight, viewpoint, cos, sin, place) : 0;
        if (sure <= seen[i]) continue;
        seen[i] = sure;
        if (!Number.isNaN(unhidden[i])) continue;
        const facing = { ...viewpoint, yaw: bearing(placeOf(viewpoint), place) };
        unhidden[i] = lineOfSight(this.terrain, outOfFrame(facing, [this.lever, 0]), place);
      }
    }
  }

  /** From 0 to 1: how wide the passage will be when the rover gets there, given the drift before the look and after it. */
  private openness(lossBefore: number, lossAfter: number): number {
    const { banks, seen, unhidden, question } = this;
    banks.fill(Infinity);
    for (let i = 0; i < seen.length; i++) {
      const { bank, room } = question.wanted[i];
      const sure = seen[i] && seen[i] * unhidden[i];
      if (sure < 1) banks[bank] = Math.min(banks[bank], room - lossBefore + PARTLY_SEEN * sure);
    }
    let [least, sum, isShut] = [1, 0, false];
    question.widest.forEach((widest, section) => {
      // The rover can keep to the middle of whatever is left.
      const half = (Math.min(widest, banks[2 * section]) + Math.min(widest, banks[2 * section + 1])) / 2;
      const open = this.openAt(half - lossAfter);
      isShut ||=
        section < MUST_OPEN.sections &&
        half - lossAfter < this.needs.toPass - Math.max(MUST_OPEN.within, this.needs.squeeze);
      least = Math.min(least, open);
      sum += open;
    });
    return isShut ? 0 : (least + sum / question.widest.length) / 2;
  }

  private openAt(clearance: number): number {
    return Math.min(1, Math.max(0, (clearance - this.needs.toPass + SPARE) / (1.5 * SPARE)));
  }

  private lossOf(metres: number, radians: number): number {
    return this.needs.loss.perMetre * metres + this.needs.loss.perRadian * radians;
  }
}

function certifiedCost(terrain: Terrain, start: Vec2, { toPass, toTurn }: Needs): Cost {
  const atStart = terrain.certified(...start);
  return (x, y) => {
    const [clearance, away] = [terrain.certified(x, y), distance(start, [x, y])];
    // The filter lets a rover that is short of room move to where it has no less.
    if (away > LOOK_RANGE || clearance < Math.min(toPass, atStart - NODE_SPACING / 2)) return Infinity;
    return 1 + Math.max(0, (toTurn + ROOM.ample - clearance) / ROOM.ample) ** 2;
  };
}

function turn(from: number, to: number): number {
  const turns = (to - from) / (2 * Math.PI);
  return 2 * Math.PI * Math.abs(turns - Math.round(turns));
}
