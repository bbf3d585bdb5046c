import { isAtRest } from '../geometry/planar';
import type { MissionStatus, Reason, SessionStatus } from '../station/protocol/notices';
import { describeDecision, isBlocker, TELEOP_SILENT, type Wording } from '../station/protocol/wording';

/** Stops that are only the operator's hands being off the controls. */
const WAITING: readonly (Reason | undefined)[] = ['no-deadman', 'stale-input'];

export interface TerminalOptions {
  /** The radius attested at the start. */
  readonly clear?: number;
  readonly teleop?: string;
}

/** With no cockpit open the terminal is the only display, so it is told each new problem, each stop, and when all is well. */
export class TerminalReport {
  private shown = new Set<string>();
  /** A cap on the speed comes and goes with the stick, so each is told once. */
  private readonly capsTold = new Set<Reason>();
  private readonly ever = { armed: false, linked: false, ready: false };

  constructor(private readonly options: TerminalOptions) {}

  /** The lines that hold now and did not at the last call. */
  news(status: SessionStatus | undefined): string[] {
    const { shown } = this;
    this.shown = new Set(status ? this.lines(status) : []);
    return [...this.shown].filter((line) => !shown.has(line));
  }

  private *lines({ mission, problems, recording, replay }: SessionStatus): Iterable<string> {
    for (const { severity, message, tip } of problems) yield `${severity}: ${message} ${tip}`;
    if (recording) yield recording.fault ?? recording.warning ?? `Recording to ${recording.path}`;
    this.ever.armed ||= mission.armed;
    this.ever.linked ||= mission.link.up;
    if (replay || !this.ever.armed || !this.ever.linked) return;
    if (isReady(mission) && problems.every(({ severity }) => severity !== 'error')) {
      this.ever.ready = true;
      yield this.options.teleop ? `Ready to drive from ${this.options.teleop}.` : 'Ready to drive.';
    }
    yield* this.decisionLines(mission);
    yield* missionLines(mission, this.options.clear);
  }

  private *decisionLines(mission: MissionStatus): Iterable<string> {
    const { state, reason, asked } = mission.decision;
    const wording = describeDecision(mission);
    if (!reason || reason === 'no-deadman') return;
    if (reason === 'stale-input' && this.options.teleop) {
      // A joystick falls silent each time that it is let go.
      if (mission.ages.input === undefined || !isAtRest(asked)) yield sentence('Waiting', TELEOP_SILENT);
    } else if (state === 'stopped') {
      yield sentence(this.ever.ready || isBlocker(reason) ? 'Stopped' : 'Not ready', wording);
    } else if (!isBlocker(reason) && !this.capsTold.has(reason)) {
      this.capsTold.add(reason);
      yield sentence('Slowed', wording);
    }
  }
}

function isReady({ armed, attested, lidar, decision }: MissionStatus): boolean {
  const gateOpen = decision.state !== 'stopped' || isBlocker(decision.reason) || WAITING.includes(decision.reason);
  return armed && gateOpen && (attested || lidar?.certifies === true);
}

function sentence(state: string, { reason, advice }: Wording): string {
  return `${state}: ${reason[0].toLowerCase()}${reason.slice(1)}. ${advice}`;
}

function* missionLines(mission: MissionStatus, clear?: number): Iterable<string> {
  const { contradictions, attested, startCircle } = mission;
  const { goal } = mission.assist;
  if (goal)
    yield `Goal at ${goal.x.toFixed(2)}, ${goal.y.toFixed(2)}: ${goal.why ?? (goal.state === 'arrived' ? 'arrived' : 'set')}`;
  if (contradictions > 0) yield 'An assumption broke: the camera saw a surface inside certified space.';
  if (!startCircle) return;
  if (!attested) yield `To drive off, attest a clear circle of ${startCircle} m (--clear, or in the cockpit).`;
  else if (clear !== undefined && clear < startCircle) {
    yield `--clear ${clear} may be too small to drive off: this camera needs a clear circle of ${startCircle} m.`;
  }
  if (!attested && mission.startLane) {
    const [[back, right], , [front, left]] = mission.startLane;
    yield `Where a circle does not fit, attest a lane: --clear-lane ${(front - back).toFixed(2)},${(left - right).toFixed(2)}.`;
  }
}
