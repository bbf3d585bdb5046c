import { compose, transformPoint, type Pose } from '../../geometry/se3';
import { norm, subtract, type Vec3 } from '../../geometry/vec3';
import { DepthTable } from '../depth/depth-table';
import { Heap } from '../kernels/heap';
import type { Box, DepthFrame, FrameReport, Mapper, MapSettings, OdometryStep, Triangles } from '../types';
import { DepthIndex } from './depth-index';
import { extractPolytope } from './extract';
import { transformPolytope, type Polytope } from './polytope';
import { tileDepth } from './tiles';
import { boundsOf, trianglesOf, unionVolume } from './union';

/** What one frame shows. */
export interface Sighting {
  readonly T_map_camera: Pose;
  /** In the map frame. Absent if the frame frees nothing. */
  readonly free?: Polytope;
  /** Surface points in the camera's frame. */
  readonly measured: readonly Vec3[];
  readonly zeroFraction: number;
}

/** Safe flight corridors: free space as a union of convex polytopes, one from each depth frame. */
export abstract class CorridorMap implements Mapper {
  private readonly heap = new Heap();
  private index = new DepthIndex([]);

  constructor(
    protected readonly settings: MapSettings,
    protected T_map_body: Pose,
  ) {}

  abstract move(step: OdometryStep): void;
  abstract integrate(frame: DepthFrame): FrameReport;
  /** In the map frame, as they stand now. Any change gives a new list. */
  abstract polytopes(): readonly Polytope[];

  /** The depth within one polytope: the union may be deeper, but never shallower. */
  clearance(p_body: Vec3): number {
    const polytopes = this.polytopes();
    if (this.index.polytopes !== polytopes) this.index = new DepthIndex(polytopes);
    return Math.min(this.index.depthAt(transformPoint(this.T_map_body, p_body)), this.settings.maxDistance);
  }

  freeVolume(): number {
    return unionVolume(this.polytopes(), this.settings.voxel);
  }

  bounds(): Box | undefined {
    const polytopes = this.polytopes();
    return polytopes.length > 0 ? boundsOf(polytopes) : undefined;
  }

  /** The faces of every polytope. */
  triangles(): Triangles {
    return trianglesOf(this.polytopes());
  }

  protected observe(frame: DepthFrame): Sighting {
    const depth = new DepthTable(this.heap, frame, this.settings.depth);
    const grid = tileDepth(depth);
    const T_map_camera = compose(this.T_map_body, frame.T_body_camera);
    const seen = extractPolytope(grid);
    const free = seen && transformPolytope(T_map_camera, seen);
    return { T_map_camera, free, measured: grid.measured, zeroFraction: depth.zeroFraction };
  }
}

/** Of polytopes in the order they were seen, the one that is likeliest to add nothing to the next. Never the newest. */
export function mostRedundant(polytopes: readonly Polytope[]): number {
  // Roughly what a polytope loses when it is swapped for its neighbour: its cross-section times their offset.
  const losses = polytopes.slice(1).map((next, i) => {
    const { centroid, volume } = polytopes[i];
    return Math.cbrt(volume) ** 2 * norm(subtract(next.centroid, centroid)) + Math.max(0, volume - next.volume);
  });
  return losses.reduce((least, loss, i) => (loss < losses[least] ? i : least), 0);
}
