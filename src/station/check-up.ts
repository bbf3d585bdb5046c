import { setTimeout as sleep } from 'node:timers/promises';
import { RoverLink } from '../ros/link/rover-link';
import { sensorName } from '../ros/sensors';
import type { DepthCapture, Problem, RoverEvent, RoverSurvey, ScanCapture } from '../ros/types';
import { steadyNow } from '../runtime/clock';
import { MAX_AGE, maxOdometryAge } from '../safety/gate';
import { checkCameras, type CameraCheck, type CameraReport } from './camera-check';
import { inspectLidar, type LidarReport } from './lidar-check';
import type { Profile } from './profile/schema';
import { missionSettings } from './profile/mission-settings';
import { roverSettings } from './profile/settings';
import { setupProblems } from './setup-problems';

/** Long enough to measure rates, and for silence to have been noticed. */
const MIN_SECONDS = 3;
const POLL_MS = 100;
/** Of each camera. Holes and false pixels come and go, as they do while driving. */
const FRAMES_KEPT = 5;

export interface CheckUp extends Omit<RoverSurvey, 'camera'>, CameraCheck {
  /** Whether nothing prevents driving. */
  readonly ready: boolean;
  /** The round trip in seconds. Absent if the bridge was never reached. */
  readonly delay?: number;
  /** Median ages on arrival, in seconds. */
  readonly ages: { readonly odometry?: number; readonly depth?: number };
  /** The first of `cameras`. */
  readonly camera?: CameraReport;
  readonly lidars: readonly LidarReport[];
}

/** What has been heard from the rover. */
interface Findings {
  readonly ages: Record<'odometry' | 'depth', number[]>;
  delay?: number;
  /** By camera. */
  readonly captures: Map<string, DepthCapture[]>;
  /** By lidar: its latest scan, and the age of each. */
  readonly scans: Map<string, { capture: ScanCapture; ages: number[] }>;
  trackingLost?: boolean;
}

/** Listens to a rover, never publishing, until all is well or `maxSeconds` have passed. */
export async function checkUp(url: string, profile: Profile, maxSeconds: number): Promise<CheckUp> {
  const findings: Findings = { ages: { odometry: [], depth: [] }, captures: new Map(), scans: new Map() };
  const link = new RoverLink({
    url,
    settings: roverSettings(profile),
    readOnly: true,
    listener: {
      message: () => undefined,
      event: (event, age) => note(findings, event, age),
      link: ({ up, delay }) => up && (findings.delay = delay),
    },
  });
  const start = steadyNow();
  for (let elapsed = 0; elapsed < maxSeconds; elapsed = steadyNow() - start) {
    await sleep(POLL_MS);
    if (elapsed < MIN_SECONDS) continue;
    const survey = link.survey();
    const troubled = survey.problems.some(({ severity }) => severity === 'error');
    if (findings.delay === undefined ? troubled : isEverySensorAccountedFor(survey) && !troubled) break;
  }
  const survey = link.survey();
  await link.close();
  return conclude(findings, survey, profile);
}

/** Each has been heard, or is named in a problem. */
function isEverySensorAccountedFor({ topics, sensors = [], problems }: RoverSurvey): boolean {
  const isAccountedFor = (name: string): boolean =>
    sensors.some((sensor) => sensor.name === name) || problems.some(({ message }) => message.includes(name));
  const chosen = topics.filter(({ role }) => role === 'depth' || role === 'scan');
  return sensors.length > 0 && chosen.every(({ name }) => isAccountedFor(sensorName(name)));
}

function note(findings: Findings, event: RoverEvent, age: number): void {
  if (event.type === 'odometry' || event.type === 'depth') findings.ages[event.type].push(age);
  if (event.type === 'odometry' || event.type === 'tracking-lost') findings.trackingLost = event.type !== 'odometry';
  if (event.type !== 'depth' && event.type !== 'scan') return;
  const name = sensorName(event.capture.topic);
  if (event.type === 'scan')
    findings.scans.set(name, { capture: event.capture, ages: [...(findings.scans.get(name)?.ages ?? []), age] });
  else findings.captures.set(name, [...(findings.captures.get(name) ?? []), event.capture].slice(-FRAMES_KEPT));
}

function conclude(findings: Findings, survey: RoverSurvey, profile: Profile): CheckUp {
  const mainFirst = (survey.sensors ?? []).flatMap(({ name }) => findings.captures.get(name) ?? []);
  const seen = checkCameras(mainFirst, profile);
  const problems = [...survey.problems, ...setupProblems(profile, survey), ...seen.problems];
  const report = (severity: Problem['severity'], message: string, tip: string): void =>
    void problems.push({ severity, message, tip });
  const isReady = (): boolean => problems.every(({ severity }) => severity !== 'error');
  const ages = { odometry: median(findings.ages.odometry), depth: median(findings.ages.depth) };

  const lidars = [...findings.scans.values()].map(({ capture, ages }) => {
    const inspected = inspectLidar(capture, median(ages) ?? Infinity, missionSettings(profile));
    problems.push(...inspected.problems);
    return inspected.report;
  });
  if (lidars.length > 0 && seen.cameras.length === 0 && !profile.lidar.certifies) {
    const tip = 'Allow that when you arm, or set lidar.certifies. It misses what is above or below its beam.';
    report('warning', 'The rover has no depth camera, so it can drive only if its lidar may free ground.', tip);
  }
  if (findings.trackingLost) report('error', 'Odometry has lost tracking.', 'Restart the estimator with a clear view.');
  for (const part of ['odometry', 'depth'] as const) {
    const age = part === 'depth' ? (ages.depth ?? lidars.at(0)?.age) : ages.odometry;
    if (age === undefined && isReady())
      report('error', `No ${part} came in time.`, 'Listen for longer with --seconds.');
    const limit = part === 'odometry' ? maxOdometryAge(findings.delay) : MAX_AGE.depth;
    if (age === undefined || age < limit) continue;
    const message = `On arrival, ${part} is ${age.toFixed(2)} s old. Driving needs under ${Number(limit.toFixed(2))} s.`;
    report('error', message, 'Improve the link, lower the resolution, or run the station on the rover.');
  }
  return {
    ready: isReady(),
    ...survey,
    delay: findings.delay,
    ages,
    ...seen,
    camera: seen.cameras.at(0),
    lidars,
    problems,
  };
}

function median(values: readonly number[]): number | undefined {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
