import { transformCovariance } from '../../geometry/covariance';
import { between, type Mat6, type Pose } from '../../geometry/se3';
import { jitterOf, withJitter } from '../drift/jitter';
import { motionError, NO_POSE_ERROR } from '../drift/step-error';
import type { DepthFrame, FrameReport, MapSettings, OdometryStep } from '../types';
import { CorridorMap, mostRedundant } from './corridor-map';
import { deflation } from './deflate';
import { Intrusions } from './intrusions';
import type { Polytope } from './polytope';

/** Without drift nothing dies, so this is what keeps time and memory flat. Giving up a corridor is always safe. */
export const MOST_CORRIDORS = 64;

interface Corridor {
  /** Deflated for all drift that adds up step by step. */
  readonly core: Polytope;
  /** With `independent`: the summed covariance of the steps since it was seen, about the first pose. */
  readonly span?: Mat6;
}

/** Corridors that shrink as fast as drift could have moved them. */
export class CertifiedCorridors extends CorridorMap {
  private corridors: Corridor[] = [];
  /** What each corridor certifies at this pose, once that has been asked. */
  private certified?: Polytope[];
  /** Covariances are summed about this pose, since the map's origin may be far enough away to cost digits. */
  private readonly T_map_first: Pose;

  constructor(settings: MapSettings, T_map_body: Pose) {
    super(settings, T_map_body);
    this.T_map_first = T_map_body;
  }

  move(step: OdometryStep): void {
    const { motionBound, accumulate, kappa } = this.settings.drift;
    const { T_map_body, covariance } = step;
    const error = motionError(this.T_map_body, step, motionBound);
    const isIndependent = accumulate === 'independent';
    const deflate = deflation({ T_map_body, error, covariance: isIndependent ? undefined : covariance, kappa });
    const added =
      isIndependent && covariance ? transformCovariance(between(this.T_map_first, T_map_body), covariance) : undefined;
    this.corridors = this.corridors.flatMap(({ core, span }) => {
      const deflated = deflate(core);
      return deflated ? { core: deflated, span: added ? sum(added, span) : span } : [];
    });
    this.T_map_body = T_map_body;
    this.certified = undefined;
  }

  integrate(frame: DepthFrame): FrameReport {
    const { T_map_body, settings } = this;
    const sighting = this.observe(frame);
    const error = withJitter(frame, settings.drift.motionBound).poseError;
    const intrusions = new Intrusions(sighting, T_map_body, error, settings.depth);
    const survivors = this.corridors.flatMap((corridor) => {
      const certified = this.afterSpan(corridor);
      if (!certified) return [];
      const yielded = intrusions.yieldTo(certified);
      if (yielded === certified) return { corridor, certified };
      // What is certified now starts a new span.
      return yielded ? { corridor: { core: yielded }, certified: yielded } : [];
    });
    const fresh = sighting.free && deflation({ T_map_body, error, kappa: 0 })(sighting.free);
    if (fresh) survivors.push({ corridor: { core: fresh }, certified: fresh });
    if (survivors.length > MOST_CORRIDORS) survivors.splice(mostRedundant(survivors.map((s) => s.certified)), 1);
    this.corridors = survivors.map(({ corridor }) => corridor);
    this.certified = this.lessJitter(survivors.map(({ certified }) => certified));
    return { ...intrusions.report(), zeroFraction: sighting.zeroFraction };
  }

  polytopes(): readonly Polytope[] {
    if (this.certified) return this.certified;
    const certified = this.corridors.map((corridor) => this.afterSpan(corridor));
    // A span's covariance only grows, so a corridor that it empties never comes back.
    this.corridors = this.corridors.filter((_, i) => certified[i]);
    return (this.certified = this.lessJitter(certified));
  }

  /** Pays for the jitter of the present pose. The corridors keep what this takes, since the next pose pays afresh. */
  private lessJitter(polytopes: readonly (Polytope | undefined)[]): Polytope[] {
    const error = jitterOf(this.settings.drift.motionBound);
    const deflate = deflation({ T_map_body: this.T_map_body, error, kappa: 0 });
    return polytopes.flatMap((polytope) => (polytope && deflate(polytope)) ?? []);
  }

  private afterSpan({ core, span }: Corridor): Polytope | undefined {
    if (!span) return core;
    const { T_map_body } = this;
    const covariance = transformCovariance(between(T_map_body, this.T_map_first), span);
    return deflation({ T_map_body, error: NO_POSE_ERROR, covariance, kappa: this.settings.drift.kappa })(core);
  }
}

function sum(A: Mat6, B?: Mat6): Mat6 {
  return B ? A.map((entry, i) => entry + B[i]) : A;
}
