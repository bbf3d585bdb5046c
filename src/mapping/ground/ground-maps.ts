import { depthInside, outerRadius, type Footprint } from '../../geometry/planar';
import type { Pose } from '../../geometry/se3';
import type { Slice, SliceGrid } from '../../geometry/slice';
import { CertifiedField } from '../certified/certified-field';
import { CameraView } from '../depth/camera-view';
import { driftOf } from '../drift/step-drift';
import { jitterAt } from '../drift/jitter';
import { boxAround, forEachIn, Lattice } from '../grid/lattice';
import { Window } from '../grid/window';
import { LidarGround } from '../scan/lidar-ground';
import type { ScanFrame, ScanReport, ScanSettings } from '../scan/types';
import { againstAttestation, cutOut, type DepthInside } from '../sightings/keep-out';
import { packSightings } from '../sightings/seen-field';
import { Sightings, type Sighting } from '../sightings/sightings';
import type { Box, DepthFrame, FrameReport, GroundMapKind, GroundSettings, OdometryStep } from '../types';
import { distanceOutsideView } from './outside-view';
import { CameraGround } from './camera-ground';
import { GroundBaseline } from './ground-baseline';
import { sliceGround } from './ground-slice';
import { flatten, planarStep } from './planar-step';
import { packParts, unpackParts } from './saved-maps';
import type { GroundChart, GroundPatch, GroundSnapshot } from './snapshot';

/** The certified ground map and the ordinary one, side by side. The same calls always give the same maps. */
export class GroundMaps {
  private T_map_body: Pose;
  private readonly lattice: Lattice;
  private readonly certified: CertifiedField;
  private readonly baseline: GroundBaseline;
  private readonly sightings: Sightings;
  private readonly cameras: CameraGround;
  private readonly lidar: LidarGround;

  constructor(
    private readonly settings: GroundSettings,
    T_map_body: Pose,
  ) {
    this.T_map_body = flatten(T_map_body);
    this.lattice = new Lattice(2, settings.voxel, settings.maxDistance);
    this.certified = new CertifiedField(this.lattice, settings.drift);
    this.baseline = new GroundBaseline(this.lattice, settings);
    this.sightings = new Sightings(settings.voxel, settings.drift.accumulate);
    const { certified, baseline, sightings } = this;
    this.cameras = new CameraGround(this.lattice, settings, { certified, baseline, sightings });
    this.lidar = new LidarGround(this.lattice, settings, { certified, baseline, sightings });
  }

  /** Continues, bit for bit, from what `save` returned under the same settings. */
  static restore(settings: GroundSettings, bytes: Uint8Array): GroundMaps {
    const [poseWords, certified, baseline, sightings, ...lidar] = unpackParts(bytes);
    const [x, y, z, ...R] = new Float64Array(poseWords.buffer);
    const T_map_body: Pose = { R, t: [x, y, z] };
    const maps = new GroundMaps(settings, T_map_body);
    // Flattening a flat pose may still change its last bit.
    maps.T_map_body = T_map_body;
    maps.certified.blocks.restore(certified);
    maps.baseline.blocks.restore(baseline);
    maps.sightings.restore(sightings);
    maps.lidar.restore(lidar);
    return maps;
  }

  save(): Uint8Array {
    const pose = new Int32Array(Float64Array.of(...this.T_map_body.t, ...this.T_map_body.R).buffer);
    const { certified, baseline, sightings, lidar } = this;
    return packParts([pose, certified.blocks.save(), baseline.blocks.save(), sightings.save(), ...lidar.save()]);
  }

  move(step: OdometryStep): void {
    const planar = planarStep(step);
    this.certified.move(this.T_map_body, planar);
    this.lidar.field.move(this.T_map_body, planar);
    const drift = driftOf(this.T_map_body, planar, this.settings.drift);
    if (drift) this.sightings.widen(drift, planar.T_map_body.t);
    this.T_map_body = planar.T_map_body;
  }

  integrate(frame: DepthFrame): FrameReport {
    this.declareClear(this.settings.footprint);
    const report = this.cameras.integrate(this.T_map_body, frame);
    this.lidar.reassert();
    return report;
  }

  integrateScan(frame: ScanFrame, settings: ScanSettings): ScanReport {
    if (settings.certifies) this.declareClear(this.settings.footprint);
    return this.lidar.integrate(this.T_map_body, frame, settings);
  }

  /** Gives up the ground in the view of a camera that has stopped watching it. Other sensors may certify it again. */
  withdrawView(camera: Pick<DepthFrame, 'intrinsics' | 'T_body_camera'>): void {
    const outside = distanceOutsideView(new CameraView(this.T_map_body, camera), this.settings);
    for (const { blocks } of [this.certified, this.lidar.field]) blocks.limit(outside);
  }

  /** Gives up the ground that scans have freed. `lidar` names one that has stopped. */
  withdrawScans(lidar?: number): void {
    this.lidar.withdraw(lidar);
  }

  /**
   * Takes the operator's word that an outline about the body, or a circle of this radius, is clear. What a sensor has
   * seen inside it, or sees later, wins.
   */
  attest(shape: number | Footprint): void {
    const outline: Footprint = typeof shape === 'number' ? { kind: 'circle', radius: shape } : shape;
    const [inOutline, inBody] = [this.depthInside(outline), this.depthInside(this.settings.footprint)];
    this.declareClear(outline, againstAttestation(this.sightings.all, inOutline, inBody));
    this.lidar.reassert();
  }

  /** Gives up all certified space, and carries on from a pose that no step led to. */
  dropCertified(T_map_body: Pose): void {
    this.certified.blocks.drop(() => true);
    this.sightings.forgetAll();
    this.lidar.forgetAll();
    this.T_map_body = flatten(T_map_body);
  }

  /** Covers at least `reach` each way from the body. */
  snapshot(kind: GroundMapKind, reach: number): GroundSnapshot {
    const { T_map_body } = this;
    const range = this.lattice.rangeOver(boxAround([T_map_body.t]), reach);
    const sightings = packSightings(this.sightings.all, T_map_body.t, reach);
    return { ...this.readPatch(kind, range), kind, T_map_body, reach, sightings };
  }

  /** Covers at least a box. */
  chart(kind: GroundMapKind, box: Box): GroundChart {
    return { ...this.readPatch(kind, this.lattice.rangeOver(box, 0)), sightings: this.sightings.all };
  }

  slice(kind: GroundMapKind, grid: SliceGrid): Slice {
    // The baseline's distances, and a lidar's to hazards, are worked out within the patch, so it needs all that lies within their cap.
    const margin = kind === 'baseline' || this.lidar.field.blocks.all.length > 0 ? this.lattice.maxDistance : 0;
    const readPatch = (box: Box): GroundPatch | undefined => {
      const range = this.lattice.rangeOver(box, margin);
      const isMapped = [this.certified, this.baseline].some(({ blocks }) => blocks.within(range).length > 0);
      return isMapped ? this.readPatch(kind, range) : undefined;
    };
    const jitters = kind === 'certified' && jitterAt(this.settings.drift.motionBound, 1) > 0;
    return sliceGround(grid, readPatch, jitters ? (x, y) => this.jitterAt(x, y) : undefined);
  }

  /** Holds all that either map knows, from the band's bottom to its top. */
  bounds(): Box | undefined {
    const boxes = [this.certified, this.baseline].flatMap(({ blocks }) => blocks.bounds() ?? []);
    if (boxes.length === 0) return undefined;
    const { min, max } = boxAround(boxes.flatMap((box) => [box.min, box.max]));
    const { bottom, top } = this.settings.band;
    return { min: [min[0], min[1], bottom], max: [max[0], max[1], top] };
  }

  /** The bytes of cells that each map holds. */
  memory(): Record<GroundMapKind, number> {
    const [certified, baseline] = [this.certified, this.baseline].map(({ blocks }) => blocks.bytes);
    return { certified: certified + this.lidar.field.blocks.bytes, baseline };
  }

  /** How far a map-frame point lies inside an outline that is placed at the body. */
  private depthInside(outline: Footprint): DepthInside {
    const { R, t } = this.T_map_body;
    return (x, y) => depthInside(outline, R[0] * (x - t[0]) + R[3] * (y - t[1]), R[1] * (x - t[0]) + R[4] * (y - t[1]));
  }

  /** How far the jitter of the present pose may misplace a map-frame point. */
  private jitterAt(x: number, y: number): number {
    const [dx, dy] = [x - this.T_map_body.t[0], y - this.T_map_body.t[1]];
    return jitterAt(this.settings.drift.motionBound, Math.sqrt(dx * dx + dy * dy));
  }

  private declareClear(outline: Footprint, except: readonly Sighting[] = []): void {
    const { lattice, certified, baseline } = this;
    const inOutline = this.depthInside(outline);
    forEachIn(this.lattice.rangeOver(boxAround([this.T_map_body.t]), outerRadius(outline)), (x, y) => {
      const block = certified.blocks.ensure(x, y, 0);
      const clearanceAt = except.length > 0 ? cutOut(lattice, block, inOutline, except) : inOutline;
      certified.blocks.raise(block, (px, py) => clearanceAt(px, py) - this.jitterAt(px, py));
      baseline.clear(baseline.blocks.ensure(x, y, 0), clearanceAt);
    });
  }

  private readPatch(kind: GroundMapKind, range: Box): GroundPatch {
    const { cell } = this.lattice;
    const window = new Window(this.lattice, range);
    const { columns, rows, first } = window;
    const own = (kind === 'certified' ? this.certified.blocks : this.baseline).readClearances(window);
    const names = this.baseline.readNames(window);
    const withLidar = kind === 'certified' ? this.lidar.read(window, own, names) : undefined;
    return {
      x: first[0] * cell,
      y: first[1] * cell,
      cell,
      columns,
      rows,
      clearances: withLidar ?? own,
      withoutLidar: withLidar && own,
      names,
    };
  }
}
