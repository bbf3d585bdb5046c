import { needsOf, plan } from '../../assist/plan/plan';
import type { Needs } from '../../assist/plan/types';
import type { DepthImage } from '../../geometry/camera';
import { outerRadius, toPlanar } from '../../geometry/planar';
import { GroundMaps } from '../../mapping/ground/ground-maps';
import { flatten } from '../../mapping/ground/planar-step';
import type { GroundSettings } from '../../mapping/types';
import { sensorName } from '../../ros/sensors';
import { MAX_AGE } from '../../safety/gate';
import { holdTime } from '../../safety/motion';
import type { Profile } from '../profile/schema';
import { sensorSettings, type SensorSettings } from '../profile/sensor-settings';
import { baseLimits, assistSettings, groundSettings } from '../profile/settings';
import { isBlocked } from './alarms';
import { frameOf, scanFrameOf } from './jobs';
import type { JobScan, MapJob, MapResult } from './types';

/** A wider snapshot costs more each frame than the speed that it would allow is worth. */
const MAX_REACH = 8;

/** Runs a mission's map jobs, in order, on the two ground maps. The same jobs and pixels give the same results. */
export class MapEngine {
  /** Absent before the first job. */
  maps?: GroundMaps;
  /** Each lidar's newest scan, for people to look at. */
  readonly newestScans = new Map<number, JobScan>();
  private readonly settings: GroundSettings;
  private readonly needs: Needs;
  private readonly sensors: SensorSettings;
  private readonly reach: number;

  /** `saved` comes from `maps.save()`. */
  constructor(profile: Profile, saved?: Uint8Array) {
    this.settings = groundSettings(profile);
    this.needs = needsOf(assistSettings(profile), profile.drift.motionBound);
    this.sensors = sensorSettings(profile, this.settings.depth);
    this.maps = saved && GroundMaps.restore(this.settings, saved);
    const [base, { map }] = [baseLimits(profile), profile];
    const travel = base.maxSpeed * (MAX_AGE.depth + holdTime(base) + base.maxSpeed / (2 * base.braking));
    this.reach = Math.min(MAX_REACH, outerRadius(this.settings.footprint) + map.margin + travel);
  }

  /** `pixels` is called if the job has a depth frame. If it throws, the job's drift still goes in. */
  run(job: MapJob, pixels: () => DepthImage): MapResult {
    if (job.fresh || !this.maps) this.maps = new GroundMaps(this.settings, job.T_map_body);
    const { maps } = this;
    let { T_map_body } = job;
    for (const edit of job.edits) {
      if (edit.type === 'attest') maps.attest(edit.shape);
      else if (edit.type === 'withdraw-view') maps.withdrawView(edit);
      else if (edit.type === 'withdraw-scans') maps.withdrawScans(edit.lidar);
      else if (edit.type === 'drop') maps.dropCertified(T_map_body);
      else {
        maps.move(edit.step);
        T_map_body = edit.step.T_map_body;
      }
    }
    const { frame, fault } = frameOf(job, pixels, flatten);
    const report = frame && maps.integrate({ ...frame, settings: this.sensors.camera(frame.sensor ?? '') });
    if (job.edits.some(({ type }) => type === 'withdraw-scans' || type === 'drop')) this.newestScans.clear();
    const scans = job.scans?.map((scan) => {
      this.newestScans.set(scan.lidar, scan);
      const settings = { ...this.sensors.lidar(sensorName(scan.topic)), certifies: scan.certifies };
      return maps.integrateScan(scanFrameOf(job, scan), settings);
    });
    const view = frame &&
      job.depth && { topic: job.depth.topic, T_body_camera: job.depth.T_body_camera, blocked: isBlocked(frame.image) };
    const answer = job.plan && plan(job.plan, toPlanar(T_map_body), (box) => maps.chart(job.map, box), this.needs);
    return { snapshot: maps.snapshot(job.map, this.reach), report, scans, view, fault, plan: answer };
  }
}
