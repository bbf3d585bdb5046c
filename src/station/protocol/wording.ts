// What the filter's decisions are called, and what to do about each. The cockpit and the terminal both say this.
import { isAtRest, type Vec2 } from '../../geometry/planar';
import type { Blocker } from '../../mapping/types';
import { BRAKING_UNSEEN_SPEED, BASE_FAULTS } from './base-faults';
import type { Decision, MissionStatus, Reason } from './notices';

/** The state in a word, why, and what to do next. */
export interface Wording {
  readonly tone: 'idle' | 'clear' | 'slowed' | 'stopped' | 'override';
  readonly state: string;
  readonly reason: string;
  readonly advice: string;
  readonly action?: 'arm' | 'attest' | 'trust-lidar' | 'release-stop' | 'take-controls' | 'set-up';
}

const WORDINGS: Record<Reason, Pick<Wording, 'reason' | 'advice'> & Partial<Wording>> = {
  'emergency-stop': {
    state: 'E-stop',
    reason: 'Emergency stop is latched',
    advice: 'Release it when all is safe, then arm again.',
    action: 'release-stop',
  },
  'link-lost': {
    reason: 'Link to the rover lost',
    advice: 'Reconnecting. Nothing is being sent, and nothing is saved up. Let go of the stick.',
  },
  'pose-jump': {
    reason: 'The rover’s pose jumped',
    advice: 'Odometry moved more than the rover could have, so the certified map was dropped.',
  },
  'tracking-lost': {
    reason: 'Odometry has lost tracking',
    advice: 'Wait for it to recover, or restart it on the rover.',
  },
  'stale-odometry': {
    reason: 'Odometry is late',
    advice: 'Let go of the stick and wait. If it lasts, check the link and the odometry topic.',
    action: 'set-up',
  },
  'set-up': {
    reason: 'The floor is not where the camera mount puts it',
    advice: 'Correct the profile or tf as the list of problems says, then connect again.',
    action: 'set-up',
  },
  'stale-depth': {
    reason: 'Depth is late',
    advice: 'Let go of the stick and wait. If it lasts, check the link and the depth camera.',
    action: 'set-up',
  },
  'stale-input': {
    reason: 'No operator input is arriving',
    advice: 'Let go of the stick, then push it again.',
  },
  'not-neutral': { reason: 'The stick was held through a stop', advice: 'Let go of it, then push it again.' },
  disarmed: { tone: 'idle', state: 'Disarmed', reason: 'The rover will not move', advice: 'Arm it to drive.' },
  'no-deadman': { tone: 'idle', state: 'Armed', reason: 'Deadman not held', advice: 'Hold it to drive.' },
  'link-delay': { reason: 'The link is slow', advice: 'Top speed falls as the delay grows.' },
  'braking-unseen': {
    reason: 'The rover’s braking is not known yet',
    advice: `Speed is held to ${BRAKING_UNSEEN_SPEED} m/s. Let go of the stick once, so that a stop shows it.`,
  },
  'lidar-ground': {
    reason: 'Only the lidar has seen this ground',
    advice: 'It misses what is above or below its beam, so the speed is capped. Watch for kerbs and table tops.',
  },
  contradicted: {
    reason: 'The sensors keep contradicting the map',
    advice: 'Something is moving, or odometry is worse than its bound. The rover creeps until they agree.',
  },
  'camera-blocked': {
    reason: 'The camera is blocked',
    advice: 'Something is right in front of it. Back off, turn away or uncover it.',
  },
  override: {
    tone: 'override',
    state: 'Override',
    reason: 'The map is ignored',
    advice: 'Creeping at up to 0.1 m/s. Nothing but you prevents a collision.',
  },
  feeling: {
    tone: 'override',
    state: 'Feeling the way',
    reason: 'Unseen ground is not checked',
    advice: 'Creeping at up to 0.1 m/s. The rover stops only for what it has seen.',
  },
  obstacle: { reason: 'Obstacle', advice: 'Steer away or back off.' },
  'drop-off': { reason: 'Drop-off', advice: 'The floor falls away there. Steer away or back off.' },
  'no-reading': {
    reason: 'The floor gives no reading',
    advice: 'It may be dark, shiny or missing. Steer round it.',
  },
  lapsed: { reason: 'Certificate lapsed', advice: 'Drift has used up this space. Turn to look again.' },
  'never-seen': { reason: 'Never-seen space', advice: 'Turn to look at it.' },
};

const ADVICE: Partial<Record<NonNullable<MissionStatus['advice']>, Pick<Wording, 'advice' | 'action'>>> = {
  'steer-away': { advice: WORDINGS.obstacle.advice },
  attest: {
    advice: 'Too close for the camera to see. Attest that it is clear, or hold override (O) to creep.',
    action: 'attest',
  },
  remembered: {
    advice: 'It is remembered, and is now out of view. If it has gone, back off until the camera sees that ground.',
  },
  'zero-depth': {
    advice: 'The camera reads 0 there, which frees nothing. Set camera.holesStand, or camera.zeroIsFar if 0 means far.',
    action: 'set-up',
  },
};

const STATES: Record<Decision['state'], string> = { clear: 'Clear', slowed: 'Slowed', stopped: 'Stopped' };

const BLOCKERS: Record<Blocker, true> = {
  obstacle: true,
  'drop-off': true,
  'no-reading': true,
  lapsed: true,
  'never-seen': true,
};

export const TELEOP_SILENT: Wording = {
  tone: 'idle',
  state: 'Armed',
  reason: 'The teleop topic is silent',
  advice: 'The rover moves while it flows.',
};

/** Whether it is the map that holds the rover back. */
export function isBlocker(reason: Reason | undefined): reason is Blocker {
  return reason !== undefined && reason in BLOCKERS;
}

export function describeDecision(mission: MissionStatus): Wording {
  const { decision, map, assist } = mission;
  const { state, reason, blockedAt } = decision;
  const basics = { tone: state, state: STATES[state] };
  if (!reason) {
    const advice = assist.active === 'steer' ? 'Steering help is bending your path.' : '';
    const certified = `Inside certified space${mission.lidar?.certifies ? ', with the lidar trusted' : ''}`;
    return { ...basics, reason: map === 'certified' ? certified : 'By the uncertified map', advice };
  }
  const wording = WORDINGS[reason];
  if (!isBlocker(reason)) return { ...basics, ...wording };
  const where = blockedAt ? ` ${direction(blockedAt)}` : '';
  // Where the floor may be missing, nobody is invited to attest or to override.
  const advice = reason === 'drop-off' || reason === 'no-reading' ? undefined : mission.advice;
  return { ...basics, ...wording, reason: wording.reason + where, ...(advice && ADVICE[advice]) };
}

/** A base that does not obey matters more than what the filter would allow it. One that is at rest as told does not. */
export function describeBaseFault({ baseFault, decision }: MissionStatus): Wording | undefined {
  if (!baseFault || (baseFault !== 'not-stopping' && isAtRest(decision.sent))) return undefined;
  const action = decision.reason === 'emergency-stop' ? 'release-stop' : undefined;
  return { tone: 'stopped', state: 'Not obeying', ...BASE_FAULTS[baseFault], action };
}

function direction([x, y]: Vec2): string {
  const side = y > 0 ? 'left' : 'right';
  const words = ['ahead', `ahead ${side}`, `to the ${side}`, `behind ${side}`, 'behind'];
  return words[Math.round(Math.abs(Math.atan2(y, x)) / (Math.PI / 4))];
}
