import type { Pose } from '../../geometry/se3';
import type { DepthFrame, FrameReport, MapSettings, OdometryStep } from '../types';
import { CorridorMap, mostRedundant } from './corridor-map';
import type { Polytope } from './polytope';

/** A polytope of 30 faces, with room to spare. */
const POLYTOPE_MB = 0.025;

/** Corridors that take odometry at its word, and forget each polytope `memoryPoses` after it was seen. */
export class UncertifiedCorridors extends CorridorMap {
  private kept: readonly Polytope[] = [];
  private readonly seenAtPose: number[] = [];
  private pose = 0;

  constructor(
    settings: MapSettings,
    T_map_body: Pose,
    private readonly memoryPoses = Infinity,
  ) {
    super(settings, T_map_body);
  }

  move({ T_map_body }: OdometryStep): void {
    this.T_map_body = T_map_body;
    this.pose++;
    while (this.kept.length > 0 && this.pose - this.seenAtPose[0] >= this.memoryPoses) this.forget(0);
  }

  integrate(frame: DepthFrame): FrameReport {
    const { free, zeroFraction } = this.observe(frame);
    if (free) {
      this.kept = [...this.kept, free];
      this.seenAtPose.push(this.pose);
    }
    if (this.kept.length * POLYTOPE_MB > this.settings.baselineBudgetMb) this.forget(mostRedundant(this.kept));
    return { contradictions: 0, worstContradiction: 0, zeroFraction };
  }

  polytopes(): readonly Polytope[] {
    return this.kept;
  }

  private forget(index: number): void {
    this.kept = this.kept.toSpliced(index, 1);
    this.seenAtPose.splice(index, 1);
  }
}
