import { decide, type Situation } from '../safety/decide';
import type { Decision, FilterSettings } from '../safety/types';

/** The fastest, in m/s, that a manoeuvre drives into its margin. */
const SQUEEZE_SPEED = 0.15;

export interface AssistSettings extends FilterSettings {
  /** The part of the margin that a manoeuvre may give up. */
  readonly squeeze: number;
}

/**
 * The decision on a command of Go there or Look. Drift can pinch a door until the margin lets the rover neither through
 * nor back out, so at a creep the filter is asked again with less of it. The proof does not depend on the margin.
 * Beside a drop-off, where a wheel's slip would cost most, the whole margin stays.
 */
export function decideManoeuvre(situation: Situation, settings: AssistSettings): Decision {
  const steered = { ...situation, steersItself: true };
  const decision = decide(steered, settings);
  const { asked, sent, blockedAt, reason } = decision;
  const linear = Math.min(SQUEEZE_SPEED, Math.abs(asked.linear));
  if (!blockedAt || !situation.stick || settings.squeeze === 0 || Math.abs(sent.linear) >= linear) return decision;

  const share = linear / Math.abs(asked.linear);
  const stick = { ...situation.stick, linear: share * asked.linear, angular: share * asked.angular };
  const squeezed = decide({ ...steered, stick }, { ...settings, margin: settings.margin - settings.squeeze });
  if (Math.abs(squeezed.sent.linear) <= Math.abs(sent.linear) || [reason, squeezed.reason].includes('drop-off'))
    return decision;
  const isWhole = squeezed.state === 'clear' && share === 1;
  return isWhole ? squeezed : { reason, blockedAt, ...squeezed, state: 'slowed', asked };
}
