import { LEAST_MOTION, motionOf } from '../../calibration/drift/motion-bound';
import type { Span } from '../../calibration/drift/spans';
import { medianPeriod, quantile, sum } from '../../calibration/statistics';
import { between, displacement } from '../../geometry/se3';
import type { StampedPose } from '../../log/dataset/types';
import type { PoseError } from '../../mapping/types';
import { InputError } from '../../runtime/errors';

/** An estimate that errs by this much within a second has lost track. */
const DIVERGED: PoseError = { translation: 1, rotation: 1 };
/** No use can be made of odometry that errs by this share of the distance moved. */
const USELESS_SHARE = 0.5;
/** No trajectory worth comparing is this fast, in m/s, or has poses this many seconds apart. */
const IMPLAUSIBLE = { speed: 25, period: 4.5 };
const SMALLER_UNITS = { millimetres: 1000, centimetres: 100, inches: 39.4, feet: 3.28 };

/** A file that does not state its units can still show that they are not seconds and metres. */
export function refuseWrongUnits(name: 'estimate' | 'truth', poses: readonly StampedPose[]): void {
  const period = medianPeriod(poses);
  if (period > IMPLAUSIBLE.period) {
    throw new InputError(
      `the ${name}'s poses are ${period.toPrecision(3)} s apart. If its stamps are not in seconds, say so in a header, as in "t (ms)".`,
    );
  }
  // An estimate may be fast because it has diverged. Its unit shows when it is compared with the truth.
  if (name === 'estimate') return;
  const speeds = poses.slice(1).map((to, i) => {
    const { stamp, T_world_body } = poses[i];
    return displacement(between(T_world_body, to.T_world_body)).translation / (to.stamp - stamp);
  });
  const speed = quantile(speeds, 0.75);
  if (speed > IMPLAUSIBLE.speed) {
    throw new InputError(
      `the ${name} moves at ${speed.toFixed(0)} m/s, so its positions seem to be in millimetres or centimetres. Give metres, or say so in a header, as in "x (mm)".`,
    );
  }
}

export function refuseShortRun(steps: readonly Span[], leastSteps: number): void {
  if (steps.length === 0)
    throw new InputError('the trajectories do not overlap in time. Check their clocks, or give --time-offset.');
  const seconds = sum(steps.map((step) => step.seconds));
  if (steps.length < leastSteps || seconds < LEAST_MOTION.perSecond) {
    throw new InputError(
      `the trajectories share only ${steps.length} steps over ${seconds.toFixed(1)} s. Record at least ${leastSteps} over ${LEAST_MOTION.perSecond} s.`,
    );
  }
  const motion = motionOf(steps);
  if (motion.perMetre < LEAST_MOTION.perMetre && motion.perRadian < LEAST_MOTION.perRadian) {
    throw new InputError('the estimate hardly moves, so it shows no drift. Record a run that drives and turns.');
  }
}

/** `spans` are about a second long. */
export function refuseDivergence(spans: readonly Span[]): void {
  const mistake = mistakeIn(spans);
  if (mistake) throw new InputError(mistake);
  const lost = spans.find(
    ({ error }) => error.translation > DIVERGED.translation || error.rotation > DIVERGED.rotation,
  );
  if (lost) {
    const { translation, rotation } = lost.error;
    throw new InputError(
      `the estimate diverges: ${(lost.stamp - spans[0].stamp).toFixed(1)} s into the run it errs by ${translation.toFixed(1)} m and ${rotation.toFixed(2)} rad within a second. No drift bound makes that safe: mend the odometry.`,
    );
  }
  const moved = sum(spans.map(({ trueDisplacement, motion }) => trueDisplacement + motion.perRadian));
  const share = sum(spans.map(({ error }) => error.translation + error.rotation)) / moved;
  if (share > USELESS_SHARE) {
    throw new InputError(
      `the estimate errs by ${Math.round(100 * share)}% of its motion. Check that both files are of the same run and body frame, in metres, with each quaternion's parts in the order x y z w or named in a header.`,
    );
  }
}

/** A difference between the files that is too regular to be drift. */
function mistakeIn(spans: readonly Span[]): string | undefined {
  const moving = spans.filter(({ motion, trueDisplacement }) => Math.max(motion.perMetre, trueDisplacement) > 0.05);
  const ratios = moving.map(({ motion, trueDisplacement }) => motion.perMetre / trueDisplacement);
  for (const [unit, size] of Object.entries(SMALLER_UNITS)) {
    for (const [name, expected] of [['estimate', size] as const, ['truth', 1 / size] as const]) {
      if (ratios.filter((ratio) => Math.abs(Math.log(ratio / expected)) < 0.2).length > moving.length / 2) {
        return `the ${name} moves ${size} times as far as the other file, so it seems to be in ${unit}. Give metres, or state the unit in a header, as in "x (mm)".`;
      }
    }
  }
  const turns = spans.filter(({ net }) => Math.abs(net.left) > 0.1 && Math.abs(net.left) < 1.5);
  const mirrored = turns.filter(({ net, tangent }) => Math.abs(tangent[5] / net.left + 2) < 0.5);
  return mirrored.length > turns.length / 2
    ? 'the files turn in opposite directions. Angles must grow to the left, with z up; a compass heading grows to the right.'
    : undefined;
}
