import type { Pose2, Vec2 } from '../../geometry/planar';
import type { GroundChart } from '../../mapping/ground/snapshot';
import type { Box } from '../../mapping/types';
import type { Path } from '../path';
import type { Sight } from '../sight';
import type { Look } from '../types';

/** Reads the maps over at least a box. */
export type ChartReader = (box: Box) => GroundChart;

export interface Needs {
  /** The clearance at its turning axis that the rover needs, margin included. The two are equal for a circle. */
  readonly toPass: number;
  readonly toTurn: number;
  readonly margin: number;
  /** The part of the margin that it may give up at a creep. */
  readonly squeeze: number;
  /** About what drift takes from the clearance just ahead, for each metre driven and each radian turned. */
  readonly loss: { readonly perMetre: number; readonly perRadian: number };
}

interface Question {
  /** The answer carries it back, so that one to an outdated question can be ignored. */
  readonly id: number;
  readonly sights: readonly Sight[];
  /** Viewpoints that have been used, and did not open the way. */
  readonly tried: readonly Pose2[];
}

export interface RouteRequest extends Question {
  readonly kind: 'route';
  readonly goal: Vec2;
  /** Metres driven since the goal was where the map has it. */
  readonly driven: number;
  /** The route so far, or the trail. Only its near part is planned again, unless that is shut. */
  readonly guide?: Path;
  /** Places that looking did not open. */
  readonly barriers: readonly Vec2[];
  /** The filter is holding the rover, whatever the last plan expected. */
  readonly held: boolean;
}

export interface LookRequest extends Question {
  readonly kind: 'look';
  /** Where the operator is trying to go. */
  readonly toward: Vec2;
}

/** A question for the planner, which keeps nothing between questions. Plain data, in the map frame. */
export type PlanRequest = RouteRequest | LookRequest;

export type NoWay = 'too-far' | 'goal-blocked' | 'shut';

export interface Plan {
  readonly id: number;
  readonly route?: Path;
  /** The route crosses a wall that only the uncertified map still holds. */
  readonly throughWall?: boolean;
  readonly noWay?: NoWay;
  /** The route is about to pass a place with little certified room to spare. */
  readonly narrow?: boolean;
  /** Where the route first leaves certified space, if that is near. */
  readonly gap?: Vec2;
  /** Present if the rover must look before it goes on, and can. */
  readonly look?: Look;
}
